// Serves one page with the built packages, and then has no reason to keep running.
import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, rcDep } from '@ninelives/core';
import { RegistryProvider, useSuspenseInjected } from '@ninelives/react';
import { createElement as h, Suspense } from 'react';
import { renderToPipeableStream } from 'react-dom/server';

const DAY = 86_400_000;
const Greeting = new Injector('greeting');

class Provider extends ComponentProvider {
  app = this.componentWrapper(() => ({ text: rcDep(async () => 'hello', { keepAlive: DAY }) }));
}

const registry = new DependencyRegistry(new Provider()).register(Greeting, (provider) => ({
  text: () => provider.app().text(),
}));

// This leaves the dep in its keepAlive period, on a registry that nobody disposes.
const idle = new DependencyRegistry(new Provider());
const lifetime = idle
  .register(Greeting, (provider) => ({ text: () => provider.app().text() }))
  .open();
await Greeting.injectWith(lifetime, (greeting) => greeting.text());
await lifetime.dispose();

const Screen = () => h('p', null, useSuspenseInjected(Greeting, 'text'));
const page = h(RegistryProvider, { registry, abandonAfter: DAY }, h(Suspense, null, h(Screen)));
const { pipe } = renderToPipeableStream(page, { onAllReady: () => pipe(process.stdout) });
