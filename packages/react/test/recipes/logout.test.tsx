import { Injector, Scope } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, lazyDep } from '@ninelives/core';
import { ScopeProvider, useInjected, useSuspenseInjected } from '@ninelives/react';
import { Suspense, type ReactNode } from 'react';
import { beforeEach, expect, test } from 'vitest';
import { createBackend, mountApp, until } from './support.js';

const { requests, request: fetchProfile } = createBackend();
const log: string[] = [];

class Inbox {
  constructor(readonly userId: string) {
    log.push(`open ${userId}`);
  }
  close() {
    log.push(`close ${this.userId}`);
  }
}

const AccountInjector = new Injector<{ inbox(): Inbox; profile(): Promise<string> }>('account');
const UserScope = new Scope<string>('user');

class AppProvider extends ComponentProvider {
  readonly user = this.componentWrapper((userId: string) => ({
    inbox: lazyDep(() => new Inbox(userId), { dispose: (inbox) => inbox.close() }),
    profile: lazyDep(({ signal }) => fetchProfile(userId, signal)),
  }));
}

let registry: DependencyRegistry<AppProvider>;

beforeEach(() => {
  log.length = requests.length = 0;
  registry = new DependencyRegistry(new AppProvider());
  registry.register(AccountInjector, (provider, { key }) => provider.user(key), {
    scope: UserScope,
  });
});

function SignInScreen() {
  return <p>signed out</p>;
}

function Spinner() {
  return <p>loading</p>;
}

function App({ userId, children }: { userId?: string; children: ReactNode }) {
  if (!userId) return <SignInScreen />;
  return (
    <ScopeProvider scope={UserScope} value={userId}>
      <Suspense fallback={<Spinner />}>{children}</Suspense>
    </ScopeProvider>
  );
}

function InboxScreen() {
  const inbox = useInjected(AccountInjector, 'inbox');
  return <p>inbox of {inbox.userId}</p>;
}

function ProfileScreen() {
  return <p>{useSuspenseInjected(AccountInjector, 'profile')}</p>;
}

function mountScreens() {
  const { render, lines } = mountApp(registry, null);
  return async function show(userId: string | undefined, screen: ReactNode, expected: string) {
    render(<App userId={userId}>{screen}</App>);
    await until(() => expect(lines()).toEqual([expected]));
  };
}

test("a user's services outlast their screens, and end at logout or a change of user", async () => {
  const show = mountScreens();
  await show('a', <p>about</p>, 'about');
  expect(log).toEqual([]);

  await show('a', <InboxScreen />, 'inbox of a');
  await show('a', <p>about</p>, 'about');
  await show('a', <InboxScreen />, 'inbox of a');
  expect(log).toEqual(['open a']);

  await show('b', <InboxScreen />, 'inbox of b');
  await until(() => expect(log).toEqual(['open a', 'open b', 'close a']));

  await show(undefined, null, 'signed out');
  await until(() => expect(log).toEqual(['open a', 'open b', 'close a', 'close b']));
});

test('logout aborts a load in flight, and the next user gets one of their own', async () => {
  const show = mountScreens();
  await show('a', <ProfileScreen />, 'loading');
  await show(undefined, null, 'signed out');
  await until(() => expect(requests[0]!.signal!.aborted).toBe(true));

  await show('b', <ProfileScreen />, 'loading');
  expect(requests.map(({ what }) => what)).toEqual(['a', 'b']);
  requests[1]!.answer('profile of b');
  await show('b', <ProfileScreen />, 'profile of b');
});
