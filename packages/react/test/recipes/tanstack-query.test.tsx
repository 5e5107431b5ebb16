import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, lazyDep } from '@ninelives/core';
import { RegistryProvider, useInjected } from '@ninelives/react';
import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { StrictMode, type ReactNode } from 'react';
import { expect, test } from 'vitest';
import { mount, until } from './support.js';

const QueryInjector = new Injector<{ client(userId: string): QueryClient }>('query');

class AppProvider extends ComponentProvider {
  readonly user = this.componentWrapper((userId: string) => ({
    userId,
    queries: lazyDep(() => new QueryClient(), { dispose: (client) => client.clear() }),
  }));
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(QueryInjector, (provider) => ({
  client: (userId) => provider.user(userId).queries(),
}));

function UserQueries({ userId, children }: { userId: string; children: ReactNode }) {
  const client = useInjected(QueryInjector, 'client', userId);
  return (
    <QueryClientProvider key={userId} client={client}>
      {children}
    </QueryClientProvider>
  );
}

test('each user has a cache of their own, which is emptied when they leave', async () => {
  const clients = new Set<QueryClient>();
  function Profile({ userId }: { userId: string }) {
    const { data } = useQuery({
      queryKey: ['me'],
      staleTime: Infinity,
      queryFn: async ({ client }) => {
        clients.add(client);
        return `profile of ${userId}`;
      },
    });
    return data;
  }
  const app = (userId: string) => (
    <StrictMode>
      <RegistryProvider registry={registry}>
        <UserQueries userId={userId}>
          <Profile userId={userId} />
        </UserQueries>
      </RegistryProvider>
    </StrictMode>
  );
  const cached = () => [...clients].map((client) => client.getQueryData(['me']));

  const { root, text } = mount(app('a'));
  await until(() => expect(text()).toBe('profile of a'));

  root.render(app('b'));
  await until(() => expect(text()).toBe('profile of b'));
  await until(() => expect(cached()).toEqual([undefined, 'profile of b']));

  root.render(null);
  await until(() => expect(cached()).toEqual([undefined, undefined]));
});
