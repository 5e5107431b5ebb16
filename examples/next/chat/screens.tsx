'use client';

import {
  ScopeProvider,
  useInjected,
  useInjectedCallback,
  useSuspenseInjected,
} from '@ninelives/react';
import { Suspense, type ReactNode } from 'react';
import { ChatInjector, RoomScope } from './injector';

/** A Server Component cannot pass a scope as a prop, so it passes the key to this. */
export function InRoom({ name, children }: { name: string; children: ReactNode }) {
  return (
    <ScopeProvider scope={RoomScope} value={name}>
      {children}
    </ScopeProvider>
  );
}

export function RoomScreen() {
  const room = useInjected(ChatInjector, 'room');
  const reload = useInjectedCallback(ChatInjector, 'reload');
  return (
    <section>
      <h1>{`${room.user} in #${room.name}`}</h1>
      <Suspense fallback={<p>Loading the history…</p>}>
        <HistoryScreen />
      </Suspense>
      <button onClick={() => reload()}>Reload</button>
    </section>
  );
}

export function HistoryScreen() {
  const { messages } = useSuspenseInjected(ChatInjector, 'history');
  return (
    <ol>
      {messages.map((message) => (
        <li key={message}>{message}</li>
      ))}
    </ol>
  );
}
