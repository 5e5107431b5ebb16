// The wiring of docs/tanstack-query.md, which shows excerpts of the files in this folder.
import { Injector, Scope, withLifetime } from '@ninelives/api';
import { ComponentProvider, currentLifetime, DependencyRegistry } from '@ninelives/core';
import { evict, lazyDep, rcDep, refresh, type OpenScope } from '@ninelives/core';
import { QueryClient } from '@tanstack/react-query';
import { IssuesInjector, type Issues } from './issues.js';
import { ApiClient, IssueRepo } from './services.js';

export const UserScope = new Scope<string>('user');
export const SessionInjector = new Injector<{
  client(): UserQueryClient;
  signOut(): void;
}>('session');

const config = { defaultOptions: { queries: { staleTime: 30_000 } } };

let clientCount = 0;
class UserQueryClient extends QueryClient {
  readonly key = clientCount++;
}

export class AppProvider extends ComponentProvider {
  readonly user = this.componentWrapper((userId: string) => {
    const api = lazyDep(() => new ApiClient(userId));
    const repo = rcDep(() => new IssueRepo(api()));
    const client = lazyDep(() => new UserQueryClient(config), { dispose: (it) => it.clear() });
    const socket = rcDep((lifetime) => api().connect(lifetime.signal, () => refresh(lifetime)));
    const live = rcDep(async ({ signal }) => {
      const queries = client();
      (await socket()).addEventListener('message', () => reloadIssues(queries), { signal });
      void reloadIssues(queries); // Catches up on what happened before the socket opened.
    });
    return { api, repo, client, live, lifetime: currentLifetime() };
  });
}

function wireSession(provider: AppProvider, { key }: OpenScope<string>) {
  const { api, client } = provider.user(key);
  api(); // The scope holds it, so a refetch during sign-out does not sign in again.
  return { client, signOut: () => evict(provider.user, key) };
}

function wireIssues(provider: AppProvider, { key }: OpenScope<string>): Issues {
  const { lifetime, repo, live } = provider.user(key);
  return {
    list: (filter) => ({
      queryKey: ['issues', filter],
      queryFn: ({ signal }) => withLifetime(lifetime, () => repo().list(filter, signal)),
    }),
    add: (project) => ({
      mutationKey: ['add issue', project],
      mutationFn: (title) => withLifetime(lifetime, () => repo().add(project, title)),
      onSettled: (_data, _error, _title, _result, { client }) => reloadIssues(client),
    }),
    history: () => ({
      queryKey: ['history'],
      queryFn: ({ pageParam }) => withLifetime(lifetime, () => repo().history(pageParam)),
      initialPageParam: 1,
      getNextPageParam: (_page, pages) => pages.length + 1,
    }),
    live,
  };
}

async function reloadIssues(client: QueryClient) {
  const queries = client.getQueryCache().findAll({ queryKey: ['issues'] });
  const reloads = queries.map(async ({ queryKey, promise }) => {
    await promise?.catch(() => {});
    await client.invalidateQueries({ queryKey, exact: true }, { cancelRefetch: false });
  });
  await Promise.all(reloads);
}

export function createRegistry(provider: AppProvider, onError?: (error: unknown) => void) {
  return new DependencyRegistry(provider, { onError })
    .register(SessionInjector, wireSession, { scope: UserScope })
    .register(IssuesInjector, wireIssues, { scope: UserScope });
}
