// Plays the browser's part in loading a page.
import { afterEach, beforeEach, vi } from 'vitest';

function enter(state) {
  if (document.readyState === state) return;
  Object.defineProperty(document, 'readyState', { value: state, configurable: true });
  document.dispatchEvent(new Event('readystatechange'));
}

export const write = (html) => document.body.insertAdjacentHTML('beforeend', html);

/** The last of the HTML has come. */
export const endPage = () => enter('interactive');

/** So have its scripts and images. */
export function loadPage() {
  enter('complete');
  window.dispatchEvent(new Event('load'));
}

/** Each test starts with an empty page that is still arriving. */
export function withNewPages() {
  beforeEach(() => enter('loading'));
  afterEach(() => {
    vi.useFakeTimers();
    loadPage();
    vi.useRealTimers();
    vi.restoreAllMocks();
    document.body.replaceChildren();
  });
}
