import { Injector, withLifetime, type Lifetime } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, lazyDep } from '@ninelives/core';
import { inspect } from '@ninelives/core/inspect';
import { useSuspenseInjected } from '@ninelives/react';
import { Suspense } from 'react';
import { createMemoryRouter, RouterProvider, useParams } from 'react-router';
import type { LoaderFunctionArgs } from 'react-router';
import { expect, test } from 'vitest';
import { mountApp, until } from './support.js';

const requests: { id: string; signal: AbortSignal }[] = [];

function fetchHistory(id: string, signal: AbortSignal) {
  requests.push({ id, signal });
  return new Promise<string>((resolve, reject) => {
    if (id !== 'slow') resolve(`history of ${id}`);
    signal.addEventListener('abort', () => reject(signal.reason));
  });
}

const ChatInjector = new Injector<{ history(id: string): Promise<string> }>('chat');

class AppProvider extends ComponentProvider {
  readonly room = this.componentWrapper(
    (id: string) => ({ history: lazyDep(({ signal }) => fetchHistory(id, signal)) }),
    { keepAlive: 60_000, maxIdle: 5 },
  );
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(ChatInjector, (provider) => ({ history: (id) => provider.room(id).history() }));

async function roomLoader({ params, request: { signal } }: LoaderFunctionArgs) {
  const load = (lifetime: Lifetime) =>
    ChatInjector.injectWith(lifetime, (chat) => chat.history(params.id!));
  await withLifetime(registry, load, { signal });
}

function RoomScreen() {
  return <p>{useSuspenseInjected(ChatInjector, 'history', useParams().id!)}</p>;
}

test('a screen gets what its loader fetched, and a navigation that is left holds nothing', async () => {
  const router = createMemoryRouter([
    { path: '/', element: <p>home</p> },
    { path: '/rooms/:id', loader: roomLoader, element: <RoomScreen /> },
  ]);
  const { lines } = mountApp(
    registry,
    <Suspense>
      <RouterProvider router={router} />
    </Suspense>,
  );
  await until(() => expect(lines()).toEqual(['home']));

  void router.navigate('/rooms/slow');
  await until(() => expect(requests).toHaveLength(1));
  await router.navigate('/rooms/a');
  await until(() => expect(lines()).toEqual(['history of a']));

  expect(requests.map(({ id }) => id)).toEqual(['slow', 'a']);
  const states = inspect(registry).nodes.filter(({ kind }) => kind === 'component');
  expect(states.map(({ name, state }) => `${name} ${state}`).sort()).toEqual([
    'room("a") live',
    'room("slow") idle',
  ]);
});
