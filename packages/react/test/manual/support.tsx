import type { Registry } from '@ninelives/api';
import { assertNoLeaks } from '@ninelives/core/inspect';
import { RegistryProvider } from '@ninelives/react';
import { cleanup, render, waitFor } from '@testing-library/react';
import { StrictMode, version, type ReactNode } from 'react';
import { expect, onTestFinished } from 'vitest';

export const hasActions = parseInt(version) >= 19;

/** Renders in StrictMode. When the test has finished, nothing may be left in the registry. */
export function show(registry: Registry, node: ReactNode) {
  const wrapper = ({ children }: { children: ReactNode }) => (
    <StrictMode>
      <RegistryProvider registry={registry}>{children}</RegistryProvider>
    </StrictMode>
  );
  onTestFinished(async () => {
    cleanup();
    await waitFor(() => assertNoLeaks(registry));
  });
  return render(node, { wrapper });
}

/** Waits until `read` gives what is expected. */
export const becomes = (read: () => unknown, expected: unknown) =>
  waitFor(() => expect(read()).toEqual(expected), { interval: 5 });

/** Notes in `log` when it opens and closes. */
export const serviceIn = (log: string[]) =>
  class Service {
    readonly title: string;

    constructor(...words: string[]) {
      this.title = words.join(' ');
      log.push(`open ${this.title}`);
    }
    [Symbol.dispose]() {
      log.push(`close ${this.title}`);
    }
  };

export const pageText = () => document.body.textContent;

/** A stand-in for a server, which answers when the test says so. */
export function createServer<Answer>() {
  const requests: {
    id: string;
    signal?: AbortSignal;
    answer(value: Answer): void;
    fail(error: Error): void;
  }[] = [];
  const request = (id: string, signal?: AbortSignal) =>
    new Promise<Answer>((answer, fail) => {
      requests.push({ id, signal, answer, fail });
      signal?.addEventListener('abort', () => fail(signal.reason));
    });
  return { requests, request };
}
