import type { Registry } from '@ninelives/api';
import { assertNoLeaks } from '@ninelives/core/inspect';
import { RegistryProvider } from '@ninelives/react';
import { cleanup, render, waitFor } from '@testing-library/react';
import { StrictMode, type ReactNode } from 'react';
import { expect, onTestFinished } from 'vitest';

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

export const pageText = () => document.body.textContent;

/** A stand-in for a server, which answers when the test says so. */
export function createServer<Answer>() {
  const requests: { id: string; signal?: AbortSignal; answer(value: Answer): void }[] = [];
  const request = (id: string, signal?: AbortSignal) =>
    new Promise<Answer>((answer, reject) => {
      requests.push({ id, signal, answer });
      signal?.addEventListener('abort', () => reject(signal.reason));
    });
  return { requests, request };
}
