import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, rcDep, refresh } from '@ninelives/core';
import { useSuspenseInjected } from '@ninelives/react';
import { Suspense, useEffect, useState } from 'react';
import { afterAll, expect, test, vi } from 'vitest';
import { BrowserSocket, createSocketServer } from './socket-server.js';
import { mountApp, until } from './support.js';

const server = await createSocketServer();
const { url } = server;
afterAll(() => server.close());
vi.stubGlobal('WebSocket', BrowserSocket);

const FeedInjector = new Injector<{ socket(): Promise<WebSocket> }>('feed');

class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => ({
    socket: rcDep(async (lifetime) => {
      const socket = new WebSocket(url);
      lifetime.onDispose(() => socket.close());
      await new Promise((resolve, reject) => {
        socket.onopen = resolve;
        socket.onclose = () => reject(new Error('No connection'));
      });
      socket.onclose = () => refresh(lifetime);
      return socket;
    }),
  }));
}

const errors = new Set<string>();
const onError = (error: unknown) => errors.add(String(error));
const registry = new DependencyRegistry(new AppProvider(), { onError });
registry.register(FeedInjector, (provider) => provider.app());

function LastMessage() {
  const socket = useSuspenseInjected(FeedInjector, 'socket');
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

test('screens stay up through each outage, attempts slow down, and all move to one new socket', async () => {
  server.start();
  const { render, lines, shown } = mountApp(
    registry,
    <Suspense fallback={<p>connecting</p>}>
      <LastMessage />
      <LastMessage />
    </Suspense>,
  );
  async function expectBothToHear(message: string) {
    await until(() => {
      server.send(message);
      expect(lines()).toEqual([message, message]);
    });
    expect(server.connections()).toBe(1);
  }
  await expectBothToHear('before');
  shown.length = 0;

  for (const message of ['after one outage', 'after two']) {
    const during = lines();
    server.refusals.length = 0;
    server.stop();
    await until(() => expect(endsWithPauses(server.refusals, [50, 100, 200])).toBe(true));
    expect(lines()).toEqual(during);
    server.start();
    await expectBothToHear(message);
  }
  expect(shown).not.toContain('connecting');
  expect([...errors]).toEqual(['Error: No connection']);

  render(null);
  await until(() => expect(server.connections()).toBe(0));
});
