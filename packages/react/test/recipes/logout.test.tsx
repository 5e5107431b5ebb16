import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, lazyDep } from '@ninelives/core';
import { assertNoLeaks } from '@ninelives/core/inspect';
import { RegistryProvider, useInjected } from '@ninelives/react';
import { StrictMode, type ReactNode } from 'react';
import { expect, test } from 'vitest';
import { mount, until } from './support.js';

const log: string[] = [];

class Inbox {
  constructor(readonly userId: string) {
    log.push(`open ${userId}`);
  }
  close() {
    log.push(`close ${this.userId}`);
  }
}

const SessionInjector = new Injector<{
  hold(userId: string): void;
  inbox(userId: string): Inbox;
}>('session');

class AppProvider extends ComponentProvider {
  readonly user = this.componentWrapper((userId: string) => ({
    inbox: lazyDep(() => new Inbox(userId), { dispose: (inbox) => inbox.close() }),
  }));
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(SessionInjector, (provider) => ({
  hold: (userId) => void provider.user(userId),
  inbox: (userId) => provider.user(userId).inbox(),
}));

function SignedIn({ userId, children }: { userId: string; children: ReactNode }) {
  useInjected(SessionInjector, 'hold', userId);
  return children;
}

function InboxScreen({ userId }: { userId: string }) {
  return <>inbox of {useInjected(SessionInjector, 'inbox', userId).userId}</>;
}

test("a user's services outlast their screens, and end at logout or a change of user", async () => {
  const { root, text } = mount(null);
  async function show(userId: string | undefined, page: 'inbox' | 'about', expected: string) {
    const screen = userId && page === 'inbox' ? <InboxScreen userId={userId} /> : page;
    root.render(
      <StrictMode>
        <RegistryProvider registry={registry}>
          {userId ? <SignedIn userId={userId}>{screen}</SignedIn> : 'signed out'}
        </RegistryProvider>
      </StrictMode>,
    );
    await until(() => expect(text()).toBe(expected));
  }

  await show('a', 'about', 'about');
  expect(log).toEqual([]);

  await show('a', 'inbox', 'inbox of a');
  await show('a', 'about', 'about');
  await show('a', 'inbox', 'inbox of a');
  expect(log).toEqual(['open a']);

  await show('b', 'inbox', 'inbox of b');
  await until(() => expect(log).toEqual(['open a', 'open b', 'close a']));

  await show(undefined, 'about', 'signed out');
  await until(() => expect(log).toEqual(['open a', 'open b', 'close a', 'close b']));
  assertNoLeaks(registry);
});
