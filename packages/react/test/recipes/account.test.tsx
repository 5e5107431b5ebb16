import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry } from '@ninelives/core';
import { currentLifetime, invalidate, lazyDep } from '@ninelives/core';
import { useInjected } from '@ninelives/react';
import { expect, test } from 'vitest';
import { mountApp, until } from './support.js';

const listeners = new Set<() => void>();
const auth = {
  account: 'first',
  onSwitch(listener: () => void) {
    listeners.add(listener);
    return () => listeners.delete(listener);
  },
  switchTo(account: string) {
    auth.account = account;
    for (const listener of listeners) listener();
  },
};
const clients: Client[] = [];

class Client implements Disposable {
  isOpen = true;
  readonly path: string;
  readonly account: string;

  constructor(path: string, account = 'no account') {
    this.path = path;
    this.account = account;
    clients.push(this);
  }
  [Symbol.dispose]() {
    this.isOpen = false;
  }
}

type Service = 'orders' | 'billing' | 'status';
const ApiInjector = new Injector<Record<Service, () => Client>>('api');

class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => {
    const account = lazyDep(() => auth.account);
    currentLifetime().onDispose(auth.onSwitch(() => invalidate(account)));

    const orders = lazyDep(() => new Client('/orders', account()));
    const billing = lazyDep(() => new Client('/billing', account()));
    const status = lazyDep(() => new Client('/status'));
    return { orders, billing, status };
  });
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(ApiInjector, (provider) => provider.app());

function Screen({ service }: { service: Service }) {
  return <p>{useInjected(ApiInjector, service).account}</p>;
}

test('each new account replaces the clients that were made from it, and no others', async () => {
  const open = () => clients.filter(({ isOpen }) => isOpen).map(({ account }) => account);
  const { lines } = mountApp(
    registry,
    <>
      <Screen service="status" />
      <Screen service="orders" />
      <Screen service="billing" />
    </>,
  );
  await until(() => expect(lines()).toEqual(['no account', 'first', 'first']));

  for (const account of ['second', 'third']) {
    auth.switchTo(account);
    await until(() => expect(lines()).toEqual(['no account', account, account]));
    await until(() => expect(open()).toEqual(['no account', account, account]));
  }
  expect(clients.filter(({ path }) => path === '/status')).toHaveLength(1);
  expect(clients.filter(({ path }) => path === '/orders')).toHaveLength(3);
});
