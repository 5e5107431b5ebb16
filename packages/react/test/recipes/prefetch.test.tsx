import { Injector, withLifetime, type Lifetime } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, lazyDep } from '@ninelives/core';
import { inspect } from '@ninelives/core/inspect';
import { useSuspenseInjected } from '@ninelives/react';
import { createMemoryHistory, createRootRoute, createRoute } from '@tanstack/react-router';
import { createRouter, Link, RouterProvider } from '@tanstack/react-router';
import { Suspense } from 'react';
import { expect, test, vi } from 'vitest';
import { createBackend, mountApp, until } from './support.js';

const { requests, request: fetchHistory, requestAt } = createBackend();

const ChatInjector = new Injector<{ history(id: string): Promise<string> }>('chat');

class AppProvider extends ComponentProvider {
  readonly room = this.componentWrapper(
    (id: string) => ({ history: lazyDep(({ signal }) => fetchHistory(id, signal)) }),
    { keepAlive: Infinity, maxIdle: 5 },
  );
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(ChatInjector, (provider) => ({ history: (id) => provider.room(id).history() }));

const rootRoute = createRootRoute();
const homeRoute = createRoute({ getParentRoute: () => rootRoute, path: '/', component: Home });
const roomRoute = createRoute({
  getParentRoute: () => rootRoute,
  path: '/rooms/$id',
  component: RoomScreen,
  async loader({ params, abortController: { signal } }) {
    const load = (lifetime: Lifetime) =>
      ChatInjector.injectWith(lifetime, (chat) => chat.history(params.id));
    await withLifetime(registry, load, { signal });
  },
});
const routeTree = rootRoute.addChildren([homeRoute, roomRoute]);

function Home() {
  return (
    <Link to="/rooms/$id" params={{ id: 'a' }}>
      Room a
    </Link>
  );
}

const Spinner = vi.fn(() => <p>loading</p>);

function History({ id }: { id: string }) {
  return <p>{useSuspenseInjected(ChatInjector, 'history', id)}</p>;
}

function RoomScreen() {
  return (
    <Suspense fallback={<Spinner />}>
      <History id={roomRoute.useParams().id} />
    </Suspense>
  );
}

test('a room that was loaded on hover shows at the click, with no fallback and no second request', async () => {
  vi.stubGlobal('scrollTo', () => {});
  const router = createRouter({ routeTree, defaultPreload: 'intent', defaultPreloadStaleTime: 0 });
  router.update({ history: createMemoryHistory() });
  const { lines } = mountApp(registry, <RouterProvider router={router} />);
  await until(() => expect(lines()).toEqual(['Room a']));
  const link = document.querySelector('a')!;
  expect(requests).toEqual([]);

  link.dispatchEvent(new MouseEvent('mouseover', { bubbles: true }));
  (await requestAt(0)).answer('history of a');
  const room = () => inspect(registry).nodes.find(({ kind }) => kind === 'component');
  await until(() => expect(room()?.state).toBe('idle'));

  link.click();
  await until(() => expect(lines()).toEqual(['history of a']));
  expect(Spinner).not.toHaveBeenCalled();
  expect(requests).toHaveLength(1);
});
