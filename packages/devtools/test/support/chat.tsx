import { Injector, Scope } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry } from '@ninelives/core';
import { keyedDep, lazyDep, newDep, rcDep } from '@ninelives/core';
import { useInjected } from '@ninelives/react';

const Chat = new Injector('chat');
export const Pane = new Injector('pane');
export const RoomScope = new Scope('room');

/** A room that is open is four nodes: a lifetime, the component, a model and a repo. */
export function createChat(roomOptions = {}, closeRepo = () => {}) {
  class Provider extends ComponentProvider {
    app = this.componentWrapper(() => {
      const socket = rcDep(() => ({}));
      const broken = rcDep(() => {
        throw new Error('No <b>network</b>');
      });
      const avatar = keyedDep((seconds) => rcDep(() => ({}), { keepAlive: seconds * 1000 }));
      return { socket, broken, avatar, stats: lazyDep(() => [socket()]) };
    });

    room = this.componentWrapper(() => {
      const { socket } = this.app();
      const repo = rcDep(() => [socket()], { dispose: closeRepo });
      return { repo, model: newDep(() => [repo()], { dispose() {} }) };
    }, roomOptions);
  }

  const provider = new Provider();
  const registry = new DependencyRegistry(provider);
  registry.register(Chat, () => ({ room: (id) => provider.room(id).model() }));
  registry.register(Pane, (_, { key }) => provider.room(key), { scope: RoomScope });

  function open(name, read) {
    const lifetime = registry.open(name);
    lifetime.run(() => read(provider));
    return lifetime;
  }
  const openRoom = (id, name = 'screen') => open(name, () => provider.room(id).model());
  return { provider, registry, open, openRoom };
}

export function Room({ id }) {
  useInjected(Chat, 'room', id);
  return <p>In {id}</p>;
}
