import { receiveHandover } from '@ninelives/handover';
import { startTransition } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { App, createRegistry } from './app.js';

function startSession(user) {
  const registry = createRegistry(async (room) => {
    const response = await fetch(`/history?${new URLSearchParams({ user, room })}`);
    const history = await response.json();
    return { ...history, sentAt: new Date(history.sentAt) };
  });
  if (!query.has('unreceived')) receiveHandover(registry);
  return <App registry={registry} isDocument={!container} />;
}

const query = new URLSearchParams(location.search);
const container = document.getElementById('root');
const root = hydrateRoot(container ?? document, startSession(query.get('user')));

globalThis.signIn = (user) => startTransition(() => root.render(startSession(user)));
