import type { Registry } from '@ninelives/api';
import { RegistryProvider } from '@ninelives/react';
import { createElement, StrictMode, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { expect, onTestFinished, vi } from 'vitest';

/** Only ends a test that has failed. No machine that still works is this slow. */
const PATIENCE = 60_000;
/** Later than any test gives up, so that none can pass because an abandoned render has expired. */
const ABANDON_AFTER = 60 * PATIENCE;

vi.setConfig({ testTimeout: 5 * PATIENCE });

/** Waits for a condition. The recipes also run on React's production build, which has no `act`. */
export const until = (check: () => unknown) =>
  vi.waitFor(check, { timeout: PATIENCE, interval: 5 });

/** Renders in StrictMode. The root and the registry go with the test, which must log nothing. */
export function mountApp(registry: Registry & AsyncDisposable, node: ReactNode) {
  const logs = [vi.spyOn(console, 'error'), vi.spyOn(console, 'warn')];
  const container = document.body.appendChild(document.createElement('div'));
  const root = createRoot(container);
  function render(children: ReactNode) {
    const props = { registry, abandonAfter: ABANDON_AFTER };
    root.render(createElement(StrictMode, null, createElement(RegistryProvider, props, children)));
  }

  const lines = () =>
    [...(container.children as Iterable<HTMLElement>)]
      .filter((element) => element.style.display !== 'none')
      .map((element) => element.textContent);
  const shown: string[] = [];
  const observer = new MutationObserver(() => shown.push(...lines()));
  observer.observe(container, { childList: true, characterData: true, subtree: true });

  render(node);
  onTestFinished(async () => {
    observer.disconnect();
    root.unmount();
    container.remove();
    await registry[Symbol.asyncDispose]();
    const logged = logs.flatMap((log) => log.mock.calls);
    vi.restoreAllMocks();
    expect(logged).toEqual([]);
  });
  return {
    render,
    /** The text of each element that can be seen. */
    lines,
    /** Every line that has been seen, in order. Empty it to start again. */
    shown,
    click: (index = 0) => container.querySelectorAll('button')[index]!.click(),
  };
}

interface Request {
  readonly what: string;
  readonly signal: AbortSignal | undefined;
  readonly answer: (value: string) => void;
  readonly fail: (error: Error) => void;
}

/** Stands in for `fetch`. Each request waits for the test to answer it. */
export function createBackend() {
  const requests: Request[] = [];
  const request = (what: string, signal?: AbortSignal) =>
    new Promise<string>((answer, fail) => {
      requests.push({ what, signal, answer, fail });
      signal?.addEventListener('abort', () => fail(signal.reason));
    });
  /** Waits for a request to be made. */
  async function requestAt(index: number) {
    await until(() => expect(requests.length).toBeGreaterThan(index));
    return requests[index]!;
  }
  return { requests, request, requestAt };
}
