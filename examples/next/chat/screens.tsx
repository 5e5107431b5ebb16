'use client';

import { useInjected, useSuspenseInjected } from '@ninelives/react';
import { Suspense } from 'react';
import { ChatInjector } from './injector';

export function RoomScreen({ name }: { name: string }) {
  const room = useInjected(ChatInjector, 'room', name);
  return (
    <section>
      <h1>{`${room.user} in #${room.name}`}</h1>
      <Suspense fallback={<p>Loading the history…</p>}>
        <HistoryScreen name={name} />
      </Suspense>
    </section>
  );
}

export function HistoryScreen({ name }: { name: string }) {
  const { messages } = useSuspenseInjected(ChatInjector, 'history', name);
  return (
    <ol>
      {messages.map((message) => (
        <li key={message}>{message}</li>
      ))}
    </ol>
  );
}
