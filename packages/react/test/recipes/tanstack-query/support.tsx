import { withLifetime } from '@ninelives/api';
import { onlineManager } from '@tanstack/react-query';
import { useEffect, type ReactNode } from 'react';
import { expect, onTestFinished } from 'vitest';
import { mountApp, until } from '../support.js';
import { clientIn, SignedIn } from './app.js';
import { backend, resetBackend } from './backend.js';
import { IssueList } from './issues.js';
import { AppProvider, createRegistry, UserScope } from './wiring.js';

export const listOf = (project: string) => <IssueList filter={{ project }} />;

/** Calls back once the screens that it replaces have let go, a microtask after their cleanups. */
function Elsewhere({ onArrived }: { onArrived(): void }) {
  useEffect(() => void setTimeout(onArrived), [onArrived]);
  return null;
}

/** Starts the app on a new server, with Ann signed in and nothing on the page. */
export function startApp() {
  resetBackend();
  onTestFinished(() => onlineManager.setOnline(true));
  const errors: unknown[] = [];
  const provider = new AppProvider();
  const registry = createRegistry(provider, (error) => errors.push(error));
  const session = UserScope.open(registry, 'ann');
  const page = mountApp(registry, null);
  const shows = (...lines: string[]) => until(() => expect(page.lines()).toEqual(lines));
  const show = (screens: ReactNode, userId = 'ann') =>
    page.render(<SignedIn userId={userId}>{screens}</SignedIn>);
  const leave = (render: (node: ReactNode) => void) =>
    new Promise<void>((resolve) => render(<Elsewhere onArrived={resolve} />));
  return {
    ...page,
    provider,
    registry,
    session,
    errors,
    shows,
    show,
    leaveScreens: () => leave(show),
    leaveScope: () => leave(page.render),
    client: () => withLifetime(session, clientIn),
  };
}

/** The calls since the last look. StrictMode has Query abort a first request and send it again. */
export function takeCalls() {
  const lines = backend.calls.splice(0).map(({ line }) => line);
  return [...new Set(lines)];
}

/** Waits for a call that the server has yet to answer, and takes it off the list. */
export async function nextCall() {
  const isOpen = ({ signal }: { signal: AbortSignal }) => !signal.aborted;
  await until(() => expect(backend.calls.some(isOpen)).toBe(true));
  return backend.calls.splice(backend.calls.findIndex(isOpen), 1)[0];
}
