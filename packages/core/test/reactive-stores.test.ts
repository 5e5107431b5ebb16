// Services keep their lifetimes, and are then logged, frozen, or made reactive by a store.
import { ComponentProvider, currentLifetime, DependencyRegistry } from '@ninelives/core';
import { invalidate, lazyDep, rcDep, refresh } from '@ninelives/core';
import { freeze, produce } from 'immer';
import { makeAutoObservable, observable } from 'mobx';
import { inspect } from 'node:util';
import { proxy, snapshot } from 'valtio/vanilla';
import { describe, expect, test, vi } from 'vitest';
import { reactive, readonly } from 'vue';
import { component, inject, registry, screen } from './harness.js';
import { alive, disposed, make } from './ledger.js';
import { follow } from './live.js';

/** All that can be reached through properties, getters included, short of the engine's own objects. */
function reachableFrom(start, found = new Set()) {
  if (Object(start) !== start || found.has(start) || start instanceof AbortSignal) return found;
  found.add(start);
  for (let at = start; at && at !== Object.prototype && at !== Function.prototype;) {
    for (const key of Reflect.ownKeys(at))
      if (key !== 'constructor') reachableFrom(start[key], found);
    at = Object.getPrototypeOf(at);
  }
  return found;
}

function deepFreeze(value) {
  if (Object(value) !== value || Object.isFrozen(value)) return value;
  Object.freeze(value);
  for (const key of Reflect.ownKeys(value)) if (key !== 'prototype') deepFreeze(value[key]);
  return value;
}

class Holder {
  constructor(readonly lifetime) {}
}

describe.each([
  ['a Valtio proxy', (lifetime) => proxy(new Holder(lifetime))],
  ['a Valtio snapshot', (lifetime) => snapshot(proxy({ lifetime }))],
  ["Vue's reactive", (lifetime) => reactive(new Holder(lifetime))],
  ["Vue's readonly", (lifetime) => readonly({ lifetime })],
  ['a MobX observable', (lifetime) => observable({ lifetime })],
  ['a MobX class', (lifetime) => makeAutoObservable(new Holder(lifetime))],
  [
    "Immer's produce",
    (lifetime) => produce({}, (draft) => void Object.assign(draft, { lifetime })),
  ],
  ["Immer's freeze", (lifetime) => freeze({ lifetime }, true)],
  ['a deep freeze', (lifetime) => deepFreeze({ lifetime })],
  ['a bare Proxy', (lifetime) => ({ lifetime: new Proxy(lifetime, {}) })],
])('a lifetime in %s', (_, keep) => {
  test.each([invalidate, refresh])('works, and is a target of $name', (outdate) => {
    const dispose = vi.fn();
    const app = component('app', () => ({
      http: rcDep(() => make('http')),
      socket: rcDep(keep, { dispose }),
    }));
    const view = follow(() => app().socket());
    const { lifetime } = view.value;
    const [{ signal, onDispose, run }, child] = [lifetime, lifetime.open()];
    const cleanup = vi.fn();
    onDispose(cleanup);
    run(() => app().http());
    expect([lifetime.ended, alive()]).toEqual([false, ['http']]);

    void outdate(lifetime);
    expect([lifetime.ended, signal.aborted, child.ended, alive()]).toEqual([true, true, true, []]);
    expect([view.moves, cleanup.mock.calls.length, dispose.mock.calls.length]).toEqual([1, 1, 1]);
  });

  test('can be injected into and disposed, if it was opened', async () => {
    const app = component('app', () => ({ http: rcDep(() => make('http')) }));
    const { lifetime } = keep(registry.open());
    inject(lifetime, () => app().http());
    await lifetime.dispose();
    expect(disposed).toEqual(['http']);
  });
});

describe('a lifetime', () => {
  function lifetimes() {
    const app = component('app', () => ({
      secret: lazyDep(() => make('secret')),
      builder: currentLifetime(),
      factory: rcDep((own) => [own, currentLifetime(), own.run(currentLifetime)]),
    }));
    const { lifetime, value } = screen((own) => {
      app().secret();
      return { opened: [own, currentLifetime()], factory: app().factory(), builder: app().builder };
    });
    const all = [
      lifetime,
      lifetime.open(),
      value.factory[0],
      value.builder,
      registry.create(currentLifetime),
    ];
    return { ...value, lifetime, all };
  }

  test('is the same handle wherever it comes from', () => {
    const { lifetime, opened, factory } = lifetimes();
    expect([new Set([lifetime, ...opened]).size, new Set(factory).size]).toEqual([1, 1]);
  });

  test('leads to no object through its properties', () => {
    for (const lifetime of lifetimes().all) {
      const objects = [...reachableFrom(lifetime)].filter((it) => typeof it === 'object');
      expect(objects).toEqual([lifetime]);
    }
  });

  test('can be serialised, cloned and logged, and shows nothing', () => {
    for (const lifetime of lifetimes().all) {
      expect(JSON.stringify({ lifetime })).toBe('{"lifetime":{}}');
      expect(structuredClone(lifetime)).toEqual({});
      expect(inspect(lifetime, { depth: null, showHidden: true })).not.toMatch(/secret|registry/i);
    }
  });
});

test.each([
  ['frozen', Object.freeze],
  [
    'deeply frozen',
    (provider) => (
      deepFreeze(Object.getOwnPropertySymbols(provider).map((key) => provider[key])),
      Object.freeze(provider)
    ),
  ],
  ['frozen by Immer', (provider) => freeze(provider, true)],
  ['reactive', reactive],
])('a provider may be %s, and still serves one registry', async (_, change) => {
  const provider = change(
    new (class extends ComponentProvider {
      app = this.componentWrapper(() => ({ http: rcDep(() => make('http')) }));
    })(),
  );
  const own = new DependencyRegistry(provider);
  registry.open().run(() => provider.app().http());
  expect(() => new DependencyRegistry(provider)).toThrow(/^DUPLICATE/);
  await registry.dispose();
  await own.dispose();
  expect(disposed).toEqual(['http']);
});

describe.each([
  ['MobX', observable],
  ['Valtio', proxy],
  ['Vue', reactive],
])("%s's version of a plain object", (_, observe) => {
  test('is the same key', () => {
    const search = component('search', () => ({}));
    const filter = () => ({ status: 'open', tags: ['a'], range: { from: 1 } });
    const view = follow(() => search(observe(filter())));
    expect(screen(() => search(filter())).value).toBe(view.value);
    invalidate(search, filter());
    expect(view.moves).toBe(1);
  });
});

test('an enumerable symbol is a part of a key, and so is a name that is not enumerable', () => {
  const hidden = Object.defineProperty({}, 'a', { value: 1 });
  expect(new Set([{}, { [Symbol.for('a')]: 1 }, hidden].map(registry.keyOf)).size).toBe(3);
});

describe("a dep that returns a proxy of another's value", () => {
  describe.each([
    ['Vue', reactive],
    ['Valtio', proxy],
    ['Proxy', (value) => new Proxy(value, {})],
  ])('by %s', (_, wrap) => {
    test.each([
      ['a sync factory', (socket) => wrap(socket())],
      ['an async one', async (socket) => wrap(socket())],
    ])('from %s leaves it to that dep, as does one that passes the proxy on', async (_, view) => {
      const app = component('app', () => {
        const socket = rcDep(() => make('socket'));
        const state = rcDep(() => view(socket));
        return { socket, model: rcDep(() => state()) };
      });
      const [plain, wrapped] = [screen(() => app().socket()), screen(() => app().model())];
      await wrapped.value;
      await wrapped.dispose();
      expect([disposed, Object.getOwnPropertySymbols(plain.value)]).toEqual([[], []]);
      await plain.dispose();
      expect(disposed).toEqual(['socket']);
    });
  });

  test.each([
    ['another of its class', (socket) => make('child', socket)],
    ['a proxy of another of its class', (socket) => reactive(make('child', socket))],
  ])('is not %s', (_, build) => {
    const app = component('app', () => {
      const socket = rcDep(() => make('socket'));
      return { socket, child: rcDep(() => build(socket())) };
    });
    screen(() => app().socket());
    void screen(() => app().child()).dispose();
    expect(disposed).toHaveLength(1);
  });
});
