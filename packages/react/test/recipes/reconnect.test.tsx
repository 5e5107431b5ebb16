import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, invalidate, rcDep } from '@ninelives/core';
import { useInjected } from '@ninelives/react';
import { useEffect, useState } from 'react';
import { afterAll, expect, test, vi } from 'vitest';
import { BrowserSocket, createSocketServer } from './socket-server.js';
import { mountApp, until } from './support.js';

const server = await createSocketServer();
const { url } = server;
afterAll(() => server.close());
vi.stubGlobal('WebSocket', BrowserSocket);

const FeedInjector = new Injector<{ socket(): WebSocket }>('feed');

class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => ({
    socket: rcDep((lifetime) => {
      const socket = new WebSocket(url);
      socket.onclose = () => invalidate(lifetime);
      lifetime.onDispose(() => socket.close());
      return socket;
    }),
  }));
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(FeedInjector, (provider) => provider.app());

function LastMessage() {
  const socket = useInjected(FeedInjector, 'socket');
  const [message, setMessage] = useState('none');
  useEffect(() => {
    const show = (event: MessageEvent<string>) => setMessage(event.data);
    socket.addEventListener('message', show);
    return () => socket.removeEventListener('message', show);
  }, [socket]);
  return <p>{message}</p>;
}

/** Whether the last attempts were at least this far apart. Timers are only good to a millisecond. */
function endsWithPauses(times: number[], pauses: number[]) {
  const last = times.slice(-pauses.length - 1);
  return pauses.every((pause, index) => last[index + 1]! - last[index]! >= pause - 1);
}

test('all screens move to one new connection, and attempts slow down while the server is away', async () => {
  server.start();
  const { render, lines } = mountApp(
    registry,
    <>
      <LastMessage />
      <LastMessage />
    </>,
  );
  async function expectBothToHear(message: string) {
    await until(() => {
      server.send(message);
      expect(lines()).toEqual([message, message]);
    });
    expect(server.connections()).toBe(1);
  }
  await expectBothToHear('before');

  server.stop();
  await until(() => expect(endsWithPauses(server.refusals, [100, 200, 400])).toBe(true));
  server.start();
  await expectBothToHear('after');

  render(null);
  await until(() => expect(server.connections()).toBe(0));
});
