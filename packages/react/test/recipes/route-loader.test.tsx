import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, lazyDep } from '@ninelives/core';
import { inspect } from '@ninelives/core/inspect';
import { RegistryProvider, useSuspenseInjected } from '@ninelives/react';
import { StrictMode, Suspense } from 'react';
import { createMemoryRouter, RouterProvider, useParams } from 'react-router';
import type { LoaderFunctionArgs } from 'react-router';
import { expect, onTestFinished, test } from 'vitest';
import { mount, until } from './support.js';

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
    { keepAlive: 10_000, maxIdle: 5 },
  );
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(ChatInjector, (provider) => ({ history: (id) => provider.room(id).history() }));

async function roomLoader({ params, request }: LoaderFunctionArgs) {
  await using lifetime = registry.open('room loader', { signal: request.signal });
  await ChatInjector.injectWith(lifetime, (chat) => chat.history(params.id!));
  return null;
}

function RoomScreen() {
  return useSuspenseInjected(ChatInjector, 'history', useParams().id!);
}

test('a screen gets what its loader fetched, and a navigation that is left holds nothing', async () => {
  const router = createMemoryRouter([
    { path: '/', element: 'home' },
    { path: '/rooms/:id', loader: roomLoader, element: <RoomScreen /> },
  ]);
  onTestFinished(() => registry.dispose());
  const { text } = mount(
    <StrictMode>
      <RegistryProvider registry={registry}>
        <Suspense>
          <RouterProvider router={router} />
        </Suspense>
      </RegistryProvider>
    </StrictMode>,
  );
  await until(() => expect(text()).toBe('home'));

  void router.navigate('/rooms/slow');
  await until(() => expect(requests).toHaveLength(1));
  await router.navigate('/rooms/a');
  await until(() => expect(text()).toBe('history of a'));

  expect(requests.map(({ id }) => id)).toEqual(['slow', 'a']);
  const states = inspect(registry).nodes.filter(({ kind }) => kind === 'component');
  expect(states.map(({ name, state }) => `${name} ${state}`).sort()).toEqual([
    'room("a") live',
    'room("slow") idle',
  ]);
});
