import { Injector } from '@ninelives/api';
import { readProperties } from '@ninelives/config';
import { ComponentProvider, DependencyRegistry, newDep, rcDep } from '@ninelives/core';
import { Devtools } from '@ninelives/devtools';
import { RegistryProvider, useInjected } from '@ninelives/react';
import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';

const log = (event: string) => document.querySelector('output')!.append(`${event};`);

class AppProvider extends ComponentProvider {
  readonly room = this.componentWrapper((id: string) => {
    const socket = rcDep(
      () => {
        log('open');
        return { room: id, close: () => log('close') };
      },
      { dispose: (socket) => socket.close() },
    );
    return { model: newDep(() => ({ title: socket().room })) };
  });
}

const Chat = new Injector<{ room(id: string): { title: string } }>('chat');
const registry = new DependencyRegistry(new AppProvider());
registry.register(Chat, (provider) => ({ room: (id) => provider.room(id).model() }));
const config = readProperties('room = lobby');

function Room() {
  return <h1>{useInjected(Chat, 'room', config.get('room')).title}</h1>;
}

function App() {
  const [joined, setJoined] = useState(false);
  return (
    <RegistryProvider registry={registry}>
      <button onClick={() => setJoined(!joined)}>{joined ? 'Leave' : 'Join'}</button>
      {joined && <Room />}
    </RegistryProvider>
  );
}

createRoot(document.querySelector('#root')!).render(
  <StrictMode>
    <App />
    <Devtools registry={registry} defaultOpen />
  </StrictMode>,
);
