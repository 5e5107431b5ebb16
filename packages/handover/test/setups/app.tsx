// The app of the manual's set-ups.
import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, keyedDep, rcDep } from '@ninelives/core';
import { handOver } from '@ninelives/handover';
import { useSuspenseInjected } from '@ninelives/react';
import { Suspense, useEffect } from 'react';

/** A test gives this to the server. The browser reaches it over HTTP. */
declare const backend:
  | { history(room: string, signal: AbortSignal): Promise<string>; watch(registry: object): void }
  | undefined;

async function fetchHistory(room: string, signal: AbortSignal) {
  if (typeof backend !== 'undefined') return backend.history(room, signal);
  return (await fetch(`/history/${room}`, { signal, cache: 'no-store' })).text();
}

class AppProvider extends ComponentProvider {
  readonly chat = this.componentWrapper(() => ({
    history: keyedDep((room: string) =>
      rcDep((lifetime) => handOver(lifetime, 'history', () => fetchHistory(room, lifetime.signal))),
    ),
  }));
}

const Chat = new Injector<{ history(room: string): Promise<string> }>('chat');

export function createRegistry() {
  const registry = new DependencyRegistry(new AppProvider());
  if (typeof backend !== 'undefined') backend.watch(registry);
  return registry.register(Chat, (provider) => provider.chat());
}

function History({ room }: { room: string }) {
  const history = useSuspenseInjected(Chat, 'history', room);
  useEffect(() => console.info(`mounted ${room}`), [room]);
  return <p id={room}>{history}</p>;
}

export function App({ children }: { children?: React.ReactNode }) {
  return (
    <html lang="en">
      <head>
        <meta charSet="utf-8" />
        <link rel="icon" href="data:," />
      </head>
      <body>
        <History room="shell" />
        <Suspense fallback="Loading…">
          <History room="late" />
        </Suspense>
        {children}
      </body>
    </html>
  );
}
