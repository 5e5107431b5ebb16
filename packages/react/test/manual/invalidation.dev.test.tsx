// What docs/invalidation.md says of saving and of signing out.
import { Injector, Scope } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, invalidate, lazyDep } from '@ninelives/core';
import {
  ScopeProvider,
  useInjected,
  useInjectedCallback,
  useSuspenseInjected,
} from '@ninelives/react';
import { act, fireEvent, screen } from '@testing-library/react';
import { startTransition, Suspense, useState } from 'react';
import { expect, test } from 'vitest';
import { becomes, createServer, pageText, show } from './support.js';

test.each([
  ['shows the fallback', (work: () => void) => work(), 'oldLoading'],
  ['keeps the old content in a transition of its own', startTransition, 'old'],
])('an invalidation after an await %s', async (_, wrap, meanwhile) => {
  const { requests, request } = createServer<string>();
  class AppProvider extends ComponentProvider {
    readonly app = this.componentWrapper(() => ({ tasks: lazyDep(() => request('tasks')) }));
  }
  const Tasks = new Injector<{ list(): Promise<string>; add(): Promise<void> }>('tasks');
  const registry = new DependencyRegistry(new AppProvider()).register(Tasks, (provider) => ({
    list: () => provider.app().tasks(),
    async add() {
      const { tasks } = provider.app();
      await Promise.resolve();
      wrap(() => invalidate(tasks));
    },
  }));
  function List() {
    const add = useInjectedCallback(Tasks, 'add');
    return <p onClick={() => startTransition(add)}>{useSuspenseInjected(Tasks, 'list')}</p>;
  }

  show(registry, <Suspense fallback="Loading" children={<List />} />);
  requests[0].answer('old');
  fireEvent.click(await screen.findByText('old'));
  await becomes(() => requests.length, 2);
  await becomes(pageText, meanwhile); // Under a fallback, the old content is only hidden.
  requests[1].answer('new');
  await becomes(pageText, 'new');
});

test('invalidating a user in the event that signs out ends what is idle, and builds nothing', async () => {
  const log: string[] = [];
  class AppProvider extends ComponentProvider {
    readonly user = this.componentWrapper((id: string) => ({ id }));
    readonly inbox = this.componentWrapper(
      (userId: string) => {
        const { id } = this.user(userId);
        return {
          mail: lazyDep(() => log.push(`open ${id}`), { dispose: () => log.push('close') }),
        };
      },
      { keepAlive: Infinity },
    );
  }
  const UserScope = new Scope<string>('user');
  const User = new Injector<{ mail(): unknown; forget(): void }>('user');
  const registry = new DependencyRegistry(new AppProvider()).register(
    User,
    (provider, { key }) => ({
      mail: provider.inbox(key).mail,
      forget: () => invalidate(provider.user, key),
    }),
    { scope: UserScope },
  );
  function Home({ leave }: { leave(): void }) {
    useInjected(User, 'mail');
    const forget = useInjectedCallback(User, 'forget');
    return <button onClick={() => Promise.all([forget(), leave()])}>Sign out</button>;
  }
  function App() {
    const [isSignedIn, setSignedIn] = useState(true);
    const home = <Home leave={() => setSignedIn(false)} />;
    return isSignedIn && <ScopeProvider scope={UserScope} value="a" children={home} />;
  }

  show(registry, <App />);
  await act(async () => fireEvent.click(screen.getByText('Sign out')));
  expect(log).toEqual(['open a', 'close']);
});
