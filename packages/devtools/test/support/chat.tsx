import { Injector, Scope } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry } from '@ninelives/core';
import { evict, keyedDep, lazyDep, newDep, rcDep, refresh } from '@ninelives/core';
import { useInjected } from '@ninelives/react';

const Chat = new Injector('chat');
export const Pane = new Injector('pane');
export const RoomScope = new Scope('room');

class Outage extends Error {}

/** A room that is open is four nodes: a lifetime, the component, a model and a repo. */
export function createChat(roomOptions = {}, closeRepo = () => {}) {
  /** The loads of `app.notifications`, for a test to settle. */
  const loads = [];
  const load = () => new Promise((resolve, reject) => loads.push({ resolve, reject }));

  class Provider extends ComponentProvider {
    app = this.componentWrapper(() => {
      const socket = rcDep(() => ({}));
      const broken = rcDep(() => {
        throw new Error('No <b>network</b>');
      });
      const avatar = keyedDep((seconds) => rcDep(() => ({}), { keepAlive: seconds * 1000 }));
      const notifications = rcDep(load);
      return { socket, broken, avatar, notifications, stats: lazyDep(() => [socket()]) };
    });

    room = this.componentWrapper(() => {
      const { socket } = this.app();
      const repo = rcDep(() => [socket()], { dispose: closeRepo });
      return { repo, model: newDep(() => [repo()], { dispose() {} }) };
    }, roomOptions);
  }

  const provider = new Provider();
  const onError = (error) => error instanceof Outage || console.error(error);
  const registry = new DependencyRegistry(provider, { onError });
  registry.register(Chat, () => ({ room: (id) => provider.room(id).model() }));
  registry.register(Pane, (_, { key }) => provider.room(key), { scope: RoomScope });

  function open(name, read) {
    const lifetime = registry.open(name);
    lifetime.run(() => read(provider));
    return lifetime;
  }
  const openRoom = (id, name = 'screen') => open(name, () => provider.room(id).model());

  /** Opens a screen on the notifications, and gives a function that refreshes them. */
  async function openInbox() {
    const inbox = registry.open('inbox');
    const { notifications } = inbox.run(() => provider.app());
    const loaded = inbox.run(notifications);
    answer();
    await loaded;
    return () => void refresh(notifications);
  }
  const answer = () => loads.at(-1).resolve([]);
  const refuse = (message) => loads.at(-1).reject(new Outage(message));
  const evictRoom = (id) => evict(provider.room, id);
  return { provider, registry, open, openRoom, openInbox, answer, refuse, evictRoom };
}

export function Room({ id }) {
  useInjected(Chat, 'room', id);
  return <p>In {id}</p>;
}
