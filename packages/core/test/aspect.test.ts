import { lazyDep, newDep, override, rcDep, withAspect } from '@ninelives/core';
import { describe, expect, test, vi } from 'vitest';
import { component, deferred, raise, registry, screen, settle, thrownBy } from './harness.js';
import { alive, disposed, make, type Service } from './ledger.js';

const failure = new Error('failure');

class Counter {
  #count = 0;
  label = 'counter';
  get count() {
    return this.#count;
  }
  set count(count) {
    this.#count = count;
  }
  add(...amounts: number[]) {
    return (this.#count += amounts.reduce((sum, amount) => sum + amount));
  }
  addTwice(amount: number) {
    this.add(amount);
    this.add(amount);
    return this;
  }
  call<T>(work: () => T) {
    return work();
  }
}

function traced<T extends object>(target: T) {
  const log: unknown[] = [];
  const names = ['before', 'afterSuccess', 'afterError', 'after'];
  const hooks = names.map((name) => [name, (call: unknown) => log.push([name, call])]);
  return { log, standIn: withAspect(target, Object.fromEntries(hooks)) };
}

describe('hooks', () => {
  test('get the name, the arguments and the result', () => {
    const { log, standIn } = traced(new Counter());
    const call = { method: 'add', args: [1, 2] };
    expect(standIn.add(1, 2)).toBe(3);
    expect(log).toEqual([
      ['before', call],
      ['afterSuccess', { ...call, result: 3 }],
      ['after', { ...call, result: 3 }],
    ]);
  });

  test('get the error, which goes on to the caller', () => {
    const { log, standIn } = traced({ fail: () => raise(failure) });
    const call = { method: 'fail', args: [] };
    expect(thrownBy(standIn.fail)).toBe(failure);
    expect(log).toEqual([
      ['before', call],
      ['afterError', { ...call, error: failure }],
      ['after', { ...call, error: failure }],
    ]);
  });

  test.each([
    ['resolve', 'afterSuccess', 'result', { status: 'fulfilled', value: failure }],
    ['reject', 'afterError', 'error', { status: 'rejected', reason: failure }],
  ] as const)('wait for an async method to %s', async (end, hook, field, outcome) => {
    const loading = deferred<unknown>();
    const { log, standIn } = traced({ load: () => loading.promise });
    const call = { method: 'load', args: [] };
    const loaded = Promise.allSettled([standIn.load()]);
    await settle();
    expect(log.splice(0)).toEqual([['before', call]]);
    loading[end](failure);
    expect(await loaded).toEqual([outcome]);
    expect(log).toEqual([hook, 'after'].map((name) => [name, { ...call, [field]: failure }]));
  });

  test('are all optional', () => {
    const standIn = withAspect(new Counter(), {});
    expect(standIn.add(1)).toBe(1);
    expect(thrownBy(() => standIn.call(() => raise(failure)))).toBe(failure);
  });

  test('stop the call if before throws', () => {
    const standIn = withAspect(new Counter(), { before: () => raise(failure) });
    expect(thrownBy(() => standIn.add(1))).toBe(failure);
    expect(standIn.count).toBe(0);
  });

  test('end with after even if another throws, and blame no method for that', () => {
    const [after, afterError] = [vi.fn(), vi.fn(() => raise(failure))];
    const standIn = withAspect(new Counter(), {
      afterSuccess: () => raise(failure),
      afterError,
      after,
    });
    expect(thrownBy(() => standIn.add(1))).toBe(failure);
    expect(afterError).not.toHaveBeenCalled();
    thrownBy(() => standIn.call(() => raise(1)));
    expect(after).toHaveBeenCalledTimes(2);
  });

  test('see each link of a fluent chain, but not the calls of the target to itself', () => {
    const methods: string[] = [];
    const standIn = withAspect(new Counter(), { before: ({ method }) => methods.push(method) });
    expect(standIn.addTwice(1).add(1)).toBe(3);
    expect(methods).toEqual(['addTwice', 'add']);
  });

  test('do not run for accessors or for methods named by a symbol', () => {
    const { log, standIn } = traced(new Set([1, 2]));
    expect([standIn.size, ...standIn]).toEqual([2, 1, 2]);
    expect(log).toEqual([]);
  });
});

describe('the stand-in', () => {
  test('reads, writes, defines and deletes on the target, private fields included', () => {
    const target = new Counter();
    const { standIn } = traced(target);
    standIn.count = 5;
    Object.defineProperty(standIn, 'extra', { value: 1, enumerable: true, configurable: true });
    expect([target.count, standIn.count]).toEqual([5, 5]);
    expect({ ...standIn }).toEqual({ label: 'counter', extra: 1 });
    Reflect.deleteProperty(standIn, 'label');
    expect(['label' in target, 'label' in standIn, 'add' in standIn]).toEqual([false, false, true]);
    expect(Object.hasOwn(standIn, 'add')).toBe(false);
  });

  test('is an instance of the class', () => {
    const { standIn } = traced(new Counter());
    expect(standIn).toBeInstanceOf(Counter);
    expect(standIn.constructor).toBe(Counter);
    expect(Array.isArray(standIn)).toBe(false);
  });

  test('keeps the identity of a method until the target replaces it', () => {
    const target = { read: () => 1 };
    const { standIn } = traced(target);
    expect(standIn.read).toBe(standIn.read);
    target.read = () => 2;
    expect(standIn.read()).toBe(2);
  });

  test('works for a frozen object and for an array', () => {
    const frozen = traced(Object.freeze({ read: () => 1 }));
    expect([frozen.standIn.read(), Object.keys(frozen.standIn)]).toEqual([1, ['read']]);
    expect(frozen.log).toHaveLength(3);

    const { standIn } = traced([1]);
    standIn.push(2);
    expect([JSON.stringify(standIn), Object.keys(standIn)]).toEqual(['[1,2]', ['0', '1']]);
    expect(Object.getOwnPropertyDescriptor(standIn, 'length')?.value).toBe(2);
  });
});

describe.each(Object.entries({ newDep, lazyDep, rcDep }))('around a %s', (_, kind) => {
  test('by override, the value is still disposed once', () => {
    const before = vi.fn();
    const app = component('app', () => ({ http: kind(() => make('http')) }));
    override(app, { http: (original) => withAspect(original(), { before }) });
    screen(() => app().http().use()).dispose();
    expect(before.mock.calls).toEqual([[{ method: 'use', args: [] }]]);
    expect(disposed).toEqual(['http']);
  });

  test('by another dep, however many aspects deep, the value is left to its own dep', () => {
    const wrap = (value: Service) => withAspect(withAspect(value, {}), {});
    const app = component('app', () => {
      const http = lazyDep(() => make('http'));
      return { http, traced: kind(() => wrap(http())) };
    });
    registry.create(() => app());
    screen(() => app().traced()).dispose();
    expect(alive()).toEqual(['http']);
  });
});
