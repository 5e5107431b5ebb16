import { Injector } from '@ninelives/api';
import { DependencyRegistry, lazyDep, rcDep } from '@ninelives/core';
import { expect, test, vi } from 'vitest';
import {
  codeOf,
  component,
  isPending,
  OpenProvider,
  raise,
  registry,
  reported,
  screen,
  thrownBy,
} from './harness.js';
import { alive, disposed, make, makeSlow, type Service } from './ledger.js';

const Chat = new Injector<() => Service>('chat');
const Name = new Injector<string>('name');
const childOf = (parent: DependencyRegistry<unknown>) =>
  new DependencyRegistry(new OpenProvider(), { parent });
const nameIn = (own: DependencyRegistry<unknown>, injector = Name) =>
  injector.injectWith(own.open(), (name) => name);

function registerChat(options = {}) {
  const app = component('app', () => ({ socket: rcDep(() => make('socket'), options) }));
  registry.register(Chat, () => () => app().socket());
  return app;
}

test('a child asks its ancestors for what it lacks, the nearest first', () => {
  const child = childOf(registry);
  const grandchild = childOf(child);
  registry.register(Name, () => 'root');
  expect(nameIn(grandchild)).toBe('root');
  child.register(Name, () => 'child');
  expect([registry, child, grandchild].map((own) => nameIn(own))).toEqual([
    'root',
    'child',
    'child',
  ]);
});

test('neither a parent nor a sibling sees what a child registers', () => {
  childOf(registry).register(Name, () => 'child');
  expect(codeOf(() => nameIn(registry))).toBe('NOT_REGISTERED');
  expect(codeOf(() => nameIn(childOf(registry)))).toBe('NOT_REGISTERED');
});

test("a parent's registration comes before a fallback", () => {
  registry.register(Name, () => 'root');
  const withFallback = new Injector('name', { fallback: () => 'fallback' });
  expect(nameIn(childOf(registry), withFallback)).toBe('root');
});

test("a parent's delegate is made once, from its provider, and outlives the child", async () => {
  const app = component('app', () => ({ socket: rcDep(() => make('socket')) }));
  const makeDelegate = vi.fn<(provider: unknown) => string>(() => app().socket().name);
  registry.register(Name, makeDelegate);
  const child = childOf(registry);
  nameIn(child);
  await child.dispose();
  expect(alive()).toEqual(['socket']);
  expect(nameIn(registry)).toBe('socket');
  expect(makeDelegate).toHaveBeenCalledTimes(1);
  expect(makeDelegate.mock.calls[0][0]).toBe(registry.create((provider) => provider));
});

test("a child loads its parent's lazy registration, for both", async () => {
  registry.registerLazy(Name, async () => () => 'loaded');
  const child = childOf(registry);
  expect(codeOf(() => nameIn(child))).toBe('NOT_LOADED');
  await child.load(Name);
  expect([nameIn(child), nameIn(registry)]).toEqual(['loaded', 'loaded']);
});

test.each(['lifetime', 'registry'])('holds in the parent go with the child %s', (ending) => {
  const app = registerChat();
  const child = childOf(registry);
  const lifetime = child.open();
  const socket = Chat.injectWith(lifetime, (read) => read());
  const sibling = screen(() => app().socket());
  expect(sibling.value).toBe(socket);
  sibling.dispose();
  expect(alive()).toEqual(['socket']);
  (ending === 'lifetime' ? lifetime : child).dispose();
  expect(alive()).toEqual([]);
  expect(screen(() => app().socket()).value.open).toBe(true);
});

test('what a child built in its parent stays for the holders there', async () => {
  const app = registerChat();
  const child = childOf(registry);
  Chat.injectWith(child.open(), (read) => read());
  screen(() => app().socket());
  await child.dispose();
  expect(alive()).toEqual(['socket']);
});

test('a keepAlive period belongs to the registry of its provider', async () => {
  registerChat({ keepAlive: Infinity });
  const child = childOf(registry);
  const lifetime = child.open();
  const widget = child.create((provider) =>
    provider.component('widget', () => lazyDep(() => make('widget'))(), { keepAlive: Infinity }),
  );
  Chat.injectWith(lifetime, (read) => [read(), widget()]);
  lifetime.dispose();
  expect(alive()).toEqual(['socket', 'widget']);
  await child.dispose();
  expect(alive()).toEqual(['socket']);
});

test('a child ends with its parent, which waits for it', async () => {
  registerChat();
  const child = childOf(childOf(registry));
  const lifetime = child.open();
  const widget = child.create((provider) =>
    provider.component('widget', () =>
      lazyDep((own) => Chat.injectWith(own, (read) => makeSlow('widget', read())))(),
    )(),
  );
  const closing = registry.dispose();
  expect([lifetime.ended, codeOf(() => child.open())]).toEqual([true, 'ENDED']);
  expect(await isPending(closing)).toBe(true);
  expect(await isPending(child.dispose())).toBe(true);
  expect(disposed).toEqual(['widget']);
  widget.finish();
  await closing;
  expect(disposed).toEqual(['widget', 'socket']);
});

test('a child ends with its parent even while one of its factories is running', () => {
  const child = childOf(registry);
  const lifetime = child.open();
  const build = () => ({ dep: rcDep(() => void registry.dispose()) });
  const widget = child.create((provider) => provider.component('widget', build));
  expect(codeOf(() => lifetime.run(() => widget().dep()))).toBe('ENDED');
  expect([lifetime.ended, codeOf(() => child.open())]).toEqual([true, 'ENDED']);
});

test('an ended registry takes no child', () => {
  registry.dispose();
  expect(codeOf(() => childOf(registry))).toBe('ENDED');
});

test("a disposer's failure goes to the registry that owns it", () => {
  const [ofParent, ofChild] = [new Error('parent'), new Error('child')];
  registerChat({ dispose: (socket: Service) => (socket.close(), raise(ofParent)) });
  const onError = vi.fn();
  const lifetime = new DependencyRegistry(undefined, { parent: registry, onError }).open();
  Chat.injectWith(lifetime, (read) => read());
  lifetime.onDispose(() => raise(ofChild));
  lifetime.dispose();
  expect([reported(), onError.mock.calls]).toEqual([[ofParent], [[ofChild, { path: [] }]]]);
});

test('NOT_REGISTERED lists the injectors of the whole chain', () => {
  registry.register(new Injector('above'), () => 1);
  const child = childOf(registry).register(new Injector('below'), () => 1);
  const { message } = thrownBy(() => nameIn(child, new Injector('missing')));
  for (const name of ['missing', 'above', 'below']) expect(message).toContain(name);
});
