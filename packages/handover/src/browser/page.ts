// Finds the server's notices in the page, which may still be arriving.
import { MARK, type Notice } from '../format.js';
import { shared } from '../shared.js';

const SELECTOR = `script[${MARK}]`;

/** Whether the page has notices that no registry has received. */
export function hasNotices(): boolean {
  return typeof document !== 'undefined' && document.querySelector(SELECTOR) !== null;
}

interface Reader {
  note(id: string, notice: Notice): void;
  /** No more will come. */
  end(): void;
}

/** Gives each notice to the page's first reader. Later readers get none. */
export function readPage(reader: Reader): void {
  const page = shared('page', document, () => ({ isFollowed: false }));
  if (page.isFollowed) return reader.end();
  takeNotices(reader);
  if (document.readyState !== 'loading') return reader.end();

  page.isFollowed = true;
  const observer = new MutationObserver(() => takeNotices(reader));
  observer.observe(document, { childList: true, characterData: true, subtree: true });
  const finish = () => {
    page.isFollowed = false;
    observer.disconnect();
    takeNotices(reader);
    reader.end();
  };
  document.addEventListener('readystatechange', finish, { once: true });
}

/** Removes what it reads. React 18 could not hydrate a root that began with such an element. */
function takeNotices(reader: Reader): void {
  for (const element of Array.from(document.querySelectorAll(SELECTOR))) {
    const notices = parse(element.textContent);
    if (!notices) continue;
    element.remove();
    for (const [id, notice] of Object.entries(notices)) reader.note(id, notice);
  }
}

function parse(json: string): Record<string, Notice> | undefined {
  try {
    return JSON.parse(json);
  } catch {
    return undefined; // The rest of it has not arrived.
  }
}

/** Calls `task` once the page has been loaded for `delay` milliseconds, or now if it has. */
export function afterLoad(delay: number, task: () => void): void {
  if (document.readyState !== 'complete') {
    window.addEventListener('load', () => startTimer(task, delay), { once: true });
    return;
  }
  const left = delay - timeSinceLoad();
  if (left > 0) startTimer(task, left);
  else task();
}

/** Under jsdom, it does not keep the process of an app's tests running. */
function startTimer(task: () => void, delay: number): void {
  (setTimeout(task, delay) as { unref?(): void }).unref?.();
}

function timeSinceLoad(): number {
  const [navigation] = performance.getEntriesByType?.('navigation') ?? [];
  const loadedAt = (navigation as PerformanceNavigationTiming | undefined)?.loadEventStart;
  return loadedAt ? performance.now() - loadedAt : 0;
}
