// The example of the README, with each thing that its comments say.
import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, rcDep, refresh } from '@ninelives/core';
import { useInjected } from '@ninelives/react';
import { act } from '@testing-library/react';
import { useSyncExternalStore } from 'react';
import { expect, onTestFinished, test, vi } from 'vitest';
import { pageText, show } from './support.js';

const log: string[] = [];
const sockets: Socket[] = [];

class Socket {
  readonly number = sockets.push(this);
  readonly drop: () => void;

  constructor(options: { onDrop(): void }) {
    this.drop = options.onDrop;
    log.push(`open socket ${this.number}`);
  }
  [Symbol.dispose]() {
    log.push(`close socket ${this.number}`);
  }
}

class Room {
  private readonly name: string;

  constructor(id: string, socket: Socket) {
    this.name = `${id} on ${socket.number}`;
    log.push(`join ${this.name}`);
  }
  subscribe = () => () => {};
  getUnread = () => `(${this.name})`;
  [Symbol.dispose]() {
    log.push(`leave ${this.name}`);
  }
}

// A feature says what it needs. Its screens have no effect, no null check and no cleanup.
const ChatInjector = new Injector<{ room(id: string): Room }>('chat');

function Unread({ id }: { id: string }) {
  const room = useInjected(ChatInjector, 'room', id);
  return useSyncExternalStore(room.subscribe, room.getUnread);
}

// The app says how each thing is made, and how long it lives.
class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => ({
    // Opens for the first room, and closes after the last. A dropped one is replaced.
    socket: rcDep((lifetime) => new Socket({ onDrop: () => refresh(lifetime) })),
  }));

  readonly room = this.componentWrapper((id: string) => ({
    // One for each id, shared by screens anywhere in the tree. It ends 5 s after the last.
    model: rcDep(() => new Room(id, this.app().socket()), { keepAlive: 5000 }),
  }));
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(ChatInjector, (provider) => ({ room: (id) => provider.room(id).model() }));

test('rooms are shared by id, follow a dropped socket, and end before it', async () => {
  const badges = ['a', 'a', 'b'].map((id, index) => <Unread key={index} id={id} />);
  const { rerender } = show(registry, badges);
  expect(log.splice(0)).toEqual(['open socket 1', 'join a on 1', 'join b on 1']);

  await act(async () => sockets[0].drop());
  expect(pageText()).toBe('(a on 2)(a on 2)(b on 2)');
  expect(log.splice(0, 3)).toEqual(['open socket 2', 'join a on 2', 'join b on 2']);
  expect(log.pop()).toBe('close socket 1');
  expect(log.splice(0).sort()).toEqual(['leave a on 1', 'leave b on 1']);

  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  rerender(null);
  await vi.advanceTimersByTimeAsync(4999);
  expect(log).toEqual([]);
  await vi.advanceTimersByTimeAsync(1);
  expect(log.pop()).toBe('close socket 2');
  expect(log.sort()).toEqual(['leave a on 2', 'leave b on 2']);
});
