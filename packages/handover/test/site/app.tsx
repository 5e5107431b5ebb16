// The app that the server renders and the browser hydrates.
import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, rcDep, refresh } from '@ninelives/core';
import { handOver } from '@ninelives/handover';
import { RegistryProvider, useInjectedCallback, useSuspenseInjected } from '@ninelives/react';
import { startTransition, Suspense, useEffect, useState } from 'react';

export const Chat = new Injector('chat');

/** No key names the user, so only their registries keep users apart. */
export function createRegistry(fetchHistory) {
  class Provider extends ComponentProvider {
    room = this.componentWrapper((room) => ({
      history: rcDep((lifetime) => handOver(lifetime, 'history', () => fetchHistory(room))),
    }));
  }
  return new DependencyRegistry(new Provider()).register(Chat, (provider) => ({
    history: (room) => provider.room(room).history(),
    refresh: (room) => refresh(provider.room(room).history),
  }));
}

function History({ room, id = room }) {
  const { title, sentAt, messages } = useSuspenseInjected(Chat, 'history', room);
  useEffect(() => console.info(`mounted ${id}`), [id]);
  return (
    <section id={id}>
      <h2>{title}</h2>
      <time>{sentAt.toISOString()}</time>
      {messages.map((message) => (
        <p key={message}>{message}</p>
      ))}
    </section>
  );
}

function Fallback() {
  if (typeof window !== 'undefined') console.info('fallback');
  return <p>Loading…</p>;
}

const Later = (props) => <Suspense fallback={<Fallback />} children={<History {...props} />} />;

/** The element is made once, as React would give up hydrating a boundary that got new props. */
const rooms = (
  <>
    <History room="shell" />
    <History room="shared" id="shared-in-shell" />
    <Later room="late" />
    <Later room="shared" id="shared-in-boundary" />
  </>
);

function Pages() {
  const [page, setPage] = useState('Rooms');
  const refreshRoom = useInjectedCallback(Chat, 'refresh');
  return (
    <main>
      {['Rooms', 'Prefetched'].map((name) => (
        <button key={name} onClick={() => startTransition(() => setPage(name))} children={name} />
      ))}
      <button onClick={() => refreshRoom('shell')}>Refresh</button>
      {/* It keeps the page loading, so no value lapses however slow the machine is. */}
      <img src="/endless" alt="" />
      <Page name={page} />
    </main>
  );
}

const Page = ({ name }) => (name === 'Rooms' ? rooms : <Later room="prefetched" />);

export function App({ registry, isDocument }) {
  const app = <RegistryProvider registry={registry} children={<Pages />} />;
  if (!isDocument) return app;
  return (
    <html lang="en">
      <head>
        <meta charSet="utf-8" />
        <link rel="icon" href="data:," />
      </head>
      <body>{app}</body>
    </html>
  );
}
