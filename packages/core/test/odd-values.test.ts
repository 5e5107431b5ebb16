import {
  construct,
  invalidate,
  lazyDep,
  newDep,
  override,
  rcDep,
  withAspect,
} from '@ninelives/core';
import * as Comlink from 'comlink';
import { runInNewContext } from 'node:vm';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { codeOf, component, isPending, raise, registry, screen, settle } from './harness.js';
import { alive, disposed, make } from './ledger.js';

const failure = new Error('failure');
const Native = Promise;
afterEach(() => void vi.unstubAllGlobals());

/** A stand-in for `Promise`, as zone.js and polyfills install: it is no native promise itself. */
class Replacement {
  static resolve = (value: unknown) => Native.resolve(value);
  static all = (values: unknown[]) => Native.all(values);
  private readonly inner;
  constructor(executor) {
    this.inner = new Native(executor);
  }
  then(...handlers) {
    return this.inner.then(...handlers);
  }
}

/** Gives the result of `work` while the global `Promise` is another class. */
function withReplacedPromise<T>(work: () => T) {
  vi.stubGlobal('Promise', Replacement);
  try {
    return work();
  } finally {
    vi.unstubAllGlobals();
  }
}

const Foreign = runInNewContext('Promise');
const now = <T>(work: () => T) => work();
const promises = [
  ['of another realm', Foreign, now],
  ["of a subclass of another realm's", class extends Foreign {}, now],
  ['that is native, when the global has been replaced', Native, withReplacedPromise],
  ['of the class that has replaced the global', Replacement, withReplacedPromise],
] as const;

describe.each(promises)('a promise %s', (_, Class, under) => {
  const resolved = (value: unknown) => new Class((resolve) => resolve(value));
  const rejected = () => new Class((_, reject) => reject(failure));

  test('makes an async dep, whose resolved value is disposed', async () => {
    const app = component('app', () => ({ db: rcDep(() => resolved(make('db'))) }));
    await under(() => screen(() => app().db())).dispose();
    expect(disposed).toEqual(['db']);
  });

  test('is not cached when it rejects', async () => {
    const factory = vi.fn(() => 'up').mockImplementationOnce(rejected);
    const app = component('app', () => ({ db: lazyDep(factory) }));
    under(() => screen(() => app().db()));
    await settle();
    expect(screen(() => app().db()).value).toBe('up');
  });

  test('is waited for by an aspect', async () => {
    const after = vi.fn();
    const api = withAspect({ load: () => resolved('rows') }, { after });
    await under(() => api.load());
    expect(after.mock.calls).toEqual([[{ method: 'load', args: [], result: 'rows' }]]);
  });

  test('from an overridden factory has its value disposed', async () => {
    const app = component('app', () => ({ db: rcDep(() => resolved(make('db'))) }));
    override(app, { db: (original) => (original(), 'fake') });
    const { dispose } = under(() => screen(() => app().db()));
    await settle();
    await dispose();
    expect(disposed).toEqual(['db']);
  });
});

test.each([
  ['that calls itself a promise', (then) => ({ then, [Symbol.toStringTag]: 'Promise' })],
  ['of a class named Promise', (then) => Object.assign(new (class Promise {})(), { then })],
  ['with no prototype', (then) => Object.assign(Object.create(null), { then })],
  ['of a native class', (then) => Object.assign(new Map(), { then })],
])('a thenable %s is a plain value, and is never started', async (_, create) => {
  const then = vi.fn();
  const dispose = vi.fn();
  const query = create(then);
  const app = component('app', () => ({ query: rcDep(() => query, { dispose }) }));
  await screen(() => [app().query()]).dispose();
  expect(withAspect({ find: () => query }, {}).find()).toBe(query);
  expect([then.mock.calls.length, dispose.mock.calls[0][0] === query]).toEqual([0, true]);
});

const deepMock = () => new Proxy(() => {}, { get: deepMock, apply: deepMock });
/** Keeps what it makes up, as the mock libraries do. */
const rememberingMock = () =>
  new Proxy({}, { get: (made, key) => (made[key] ??= () => raise(new Error('called'))) });
function remote() {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => (port1.close(), port2.close()));
  return Comlink.wrap(port1); // Nothing answers on the other side.
}

describe.each(Object.entries({ deepMock, rememberingMock, remote }))('a %s', (_, create) => {
  test.each([newDep, lazyDep, rcDep])(
    'is no disposable, and holds up no teardown (%#)',
    async (kind) => {
      const app = component('app', () => {
        const worker = rcDep(() => make('worker'));
        return { api: kind(() => (worker(), create())) };
      });
      const closing = screen(() => void app().api()).dispose();
      expect([disposed, await isPending(closing)]).toEqual([['worker'], false]);
    },
  );

  test('is given to a dispose option, and is not waited for if that returns it', async () => {
    const [value, seen] = [create(), [] as unknown[]];
    const app = component('app', () => ({
      api: rcDep(() => value, { dispose: (api) => (seen.push(api), api) }),
    }));
    expect(await isPending(screen(() => void app().api()).dispose())).toBe(false);
    expect(seen[0] === value).toBe(true);
  });

  test('is not taken for a dep or a wrapper', () => {
    const value = create();
    class Client {
      constructor(readonly api: unknown) {}
    }
    expect(construct(Client, value)().api === value).toBe(true);
    expect([codeOf(() => override(value, {})), codeOf(() => invalidate(value))]).toEqual([
      'BAD_ARGUMENT',
      'BAD_ARGUMENT',
    ]);
  });
});

test('a function that answers every key is a key by identity', () => {
  const [a, b] = [deepMock(), deepMock()];
  expect(new Set([a, a, b].map((key) => registry.keyOf(key))).size).toBe(2);
});

test.each([
  ['only forwards', (real) => new Proxy({}, { get: (_, key) => real[key]?.bind?.(real) })],
  [
    'makes up all that it lacks',
    (real) => new Proxy(real, { get: (_, key) => (key in real ? real[key] : deepMock()) }),
  ],
  [
    'refuses all that it lacks',
    (real) =>
      new Proxy(real, {
        get: (_, key) => (key in real || key === Symbol.asyncDispose ? real[key] : raise(failure)),
      }),
  ],
])('a proxy of a disposable that %s is disposed', (_, wrap) => {
  const app = component('app', () => ({ db: rcDep(() => wrap(make('db'))) }));
  screen(() => void app().db()).dispose();
  expect(disposed).toEqual(['db']);
});

describe('a setTimeout stub', () => {
  const idle = () => {
    const app = component('app', () => ({ db: rcDep(() => make('db'), { keepAlive: 100 }) }));
    screen(() => app().db()).dispose();
  };

  test.each([undefined, null])(
    'that returns %s leaves a period to end with the registry',
    (result) => {
      vi.spyOn(globalThis, 'setTimeout').mockReturnValue(result as never);
      idle();
      expect(alive()).toEqual(['db']);
      registry.dispose();
      expect(alive()).toEqual([]);
    },
  );

  test('that calls back at once ends a period at once', () => {
    vi.spyOn(globalThis, 'setTimeout').mockImplementation((work) => work() as never);
    idle();
    expect(disposed).toEqual(['db']);
  });
});

test('many disposables that are alive together are each left to the first dep that gave them', () => {
  const item = component('item', (id: number) => {
    const own = lazyDep(() => make(`${id}`));
    return { own, alias: newDep(() => own()) };
  });
  const ids = Array.from({ length: 40 }, (_, id) => id);
  const keepers = ids.map((id) => screen(() => item(id).own()));
  screen(() => ids.map((id) => item(id).alias())).dispose();
  expect(disposed).toEqual([]);
  for (const { dispose } of keepers) dispose();
  expect(disposed).toEqual(ids.map(String));
});

test('many pooled objects are each disposed every time that they are returned', () => {
  const pool = Array.from({ length: 40 }, () => ({ [Symbol.dispose]: vi.fn() }));
  const lease = component('lease', (id: number) => rcDep(() => pool[id])());
  for (let round = 0; round < 2; round++) screen(() => pool.map((_, id) => lease(id))).dispose();
  expect(pool.map((it) => it[Symbol.dispose].mock.calls.length)).toEqual(Array(40).fill(2));
});
