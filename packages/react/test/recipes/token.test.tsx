import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry } from '@ninelives/core';
import { currentLifetime, invalidate, lazyDep } from '@ninelives/core';
import { useInjected } from '@ninelives/react';
import { expect, test } from 'vitest';
import { createStore } from 'zustand';
import { mountApp, until } from './support.js';

const auth = createStore(() => ({ token: 'first' }));
const clients: Client[] = [];

class Client implements Disposable {
  isOpen = true;
  constructor(
    readonly path: string,
    readonly token = 'no token',
  ) {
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
    const token = lazyDep(() => auth.getState().token);
    currentLifetime().onDispose(auth.subscribe(() => invalidate(token)));

    const orders = lazyDep(() => new Client('/orders', token()));
    const billing = lazyDep(() => new Client('/billing', token()));
    const status = lazyDep(() => new Client('/status'));
    return { orders, billing, status };
  });
}

const registry = new DependencyRegistry(new AppProvider());
registry.register(ApiInjector, (provider) => provider.app());

function Screen({ service }: { service: Service }) {
  return <p>{useInjected(ApiInjector, service).token}</p>;
}

test('each new token replaces the clients that were made from it, and no others', async () => {
  const open = () => clients.filter(({ isOpen }) => isOpen).map(({ token }) => token);
  const { lines } = mountApp(
    registry,
    <>
      <Screen service="status" />
      <Screen service="orders" />
      <Screen service="billing" />
    </>,
  );
  await until(() => expect(lines()).toEqual(['no token', 'first', 'first']));

  for (const token of ['second', 'third']) {
    auth.setState({ token });
    await until(() => expect(lines()).toEqual(['no token', token, token]));
    await until(() => expect(open()).toEqual(['no token', token, token]));
  }
  expect(clients.filter(({ path }) => path === '/status')).toHaveLength(1);
  expect(clients.filter(({ path }) => path === '/orders')).toHaveLength(3);
});
