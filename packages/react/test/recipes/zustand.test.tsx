import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, newDep, rcDep } from '@ninelives/core';
import { useInjected } from '@ninelives/react';
import { expect, test } from 'vitest';
import { createStore, useStore, type StoreApi } from 'zustand';
import { mountApp, until } from './support.js';

class Feed {
  static latest: Feed;
  readonly listeners = new Set<() => void>();
  constructor() {
    Feed.latest = this;
  }
  subscribe(listener: () => void) {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

const UnreadInjector = new Injector<{ store(): StoreApi<{ unread: number }> }>('unread');

class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => {
    const feed = rcDep(() => new Feed());
    const unreadStore = newDep(({ onDispose }) => {
      const store = createStore(() => ({ unread: 0 }));
      onDispose(feed().subscribe(() => store.setState(({ unread }) => ({ unread: unread + 1 }))));
      return store;
    });
    return { feed, unreadStore };
  });
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(UnreadInjector, (provider) => ({ store: () => provider.app().unreadStore() }));

function Unread() {
  const store = useInjected(UnreadInjector, 'store');
  const unread = useStore(store, (state) => state.unread);
  return <button onClick={() => store.setState({ unread: 0 })}>{unread}</button>;
}

test('each screen has a store of its own, which stops listening when the screen goes', async () => {
  const app = (both: boolean) => (
    <>
      <Unread />
      {both && <Unread />}
    </>
  );
  const { render, lines, click } = mountApp(registry, app(true));
  await until(() => expect(lines()).toEqual(['0', '0']));
  const { listeners } = Feed.latest;

  listeners.forEach((listener) => listener());
  await until(() => expect(lines()).toEqual(['1', '1']));
  click(0);
  await until(() => expect(lines()).toEqual(['0', '1']));

  render(app(false));
  await until(() => expect(listeners.size).toBe(1));
  render(null);
  await until(() => expect(listeners.size).toBe(0));
});
