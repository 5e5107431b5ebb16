import { Injector, Scope } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, lazyDep } from '@ninelives/core';
import { ScopeProvider, useInjected } from '@ninelives/react';
import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { expect, test } from 'vitest';
import { mountApp, until } from './support.js';

const QueryInjector = new Injector<{ client(): QueryClient }>('query');
const UserScope = new Scope<string>('user');

class AppProvider extends ComponentProvider {
  readonly user = this.componentWrapper((userId: string) => ({
    userId,
    client: lazyDep(() => new QueryClient(), { dispose: (client) => client.clear() }),
  }));
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(QueryInjector, (provider, { key }) => provider.user(key), { scope: UserScope });

function Queries({ children }: { children: ReactNode }) {
  const client = useInjected(QueryInjector, 'client');
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}

function SignedIn({ userId, children }: { userId: string; children: ReactNode }) {
  return (
    <ScopeProvider key={userId} scope={UserScope} value={userId}>
      <Queries>{children}</Queries>
    </ScopeProvider>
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
    return <p>{data}</p>;
  }
  const app = (userId: string) => (
    <SignedIn userId={userId}>
      <Profile userId={userId} />
    </SignedIn>
  );
  const cached = () => [...clients].map((client) => client.getQueryData(['me']));

  const { render, lines } = mountApp(registry, app('a'));
  await until(() => expect(lines()).toEqual(['profile of a']));

  render(app('b'));
  await until(() => expect(lines()).toEqual(['profile of b']));
  await until(() => expect(cached()).toEqual([undefined, 'profile of b']));

  render(null);
  await until(() => expect(cached()).toEqual([undefined, undefined]));
});
