import { currentLifetime, lazyDep, newDep, rcDep } from '@ninelives/core';
import { describe, expect, test, vi } from 'vitest';
import { codeOf, component, raise, registry, screen } from './harness.js';
import { alive, built, disposed, make } from './ledger.js';

const kinds = Object.entries({ newDep, lazyDep, rcDep });
const declare = (kind: typeof newDep) => component('app', () => ({ dep: kind(() => make('dep')) }));

test('a lazyDep is built at its first read and ends with its component', () => {
  const app = declare(lazyDep);
  const keeper = screen(() => app());
  expect(built()).toEqual([]);
  const first = screen(() => app().dep());
  first.dispose();
  const second = screen(() => app().dep());
  second.dispose();
  expect(second.value).toBe(first.value);
  expect(alive()).toEqual(['dep']);
  keeper.dispose();
  expect(alive()).toEqual([]);
  expect(screen(() => app().dep()).value).not.toBe(first.value);
});

test('a lazyDep of a live component needs no current lifetime, even to be built', () => {
  const app = component('app', () => {
    const socket = rcDep(() => make('socket'));
    return { presence: lazyDep(() => make('presence', socket())) };
  });
  const { value, dispose } = screen(() => app());
  expect(value.presence()).toBe(value.presence());
  expect(alive()).toEqual(['socket', 'presence']);
  dispose();
  expect(alive()).toEqual([]);
});

test('an rcDep is shared, ends with its last holder, and is built anew at the next read', () => {
  const app = declare(rcDep);
  registry.create(() => app());
  expect(built()).toEqual([]);
  const [first, second] = [screen(() => app().dep()), screen(() => app().dep())];
  expect(second.value).toBe(first.value);
  first.dispose();
  expect(alive()).toEqual(['dep']);
  second.dispose();
  expect(alive()).toEqual([]);
  expect(screen(() => app().dep()).value.open).toBe(true);
  expect(built()).toEqual(['dep', 'dep']);
});

test('a newDep is built at each read and ends with its reader', () => {
  const app = declare(newDep);
  const first = screen(() => [app().dep(), app().dep()]);
  const second = screen(() => app().dep());
  expect(alive()).toHaveLength(3);
  first.dispose();
  expect([...first.value, second.value].map(({ open }) => open)).toEqual([false, false, true]);
});

test.each([lazyDep, rcDep])('a newDep that a shared dep read ends with that dep (%#)', (kind) => {
  const app = component('app', () => {
    const part = newDep(() => make('part'));
    return { whole: kind(() => make('whole', part())) };
  });
  const [first, second] = [screen(() => app().whole()), screen(() => app().whole())];
  first.dispose();
  expect(disposed).toEqual([]);
  second.dispose();
  expect(disposed).toEqual(['whole', 'part']);
});

test('a newDep that needs no owner may be read with no lifetime, and keeps nothing', () => {
  const app = component('app', () => {
    const http = lazyDep(() => make('http'));
    const inner = newDep(() => ({ http: http() }));
    return { outer: newDep(() => ({ inner: inner() })) };
  });
  const { value, dispose } = screen(() => app());
  expect(value.outer().inner.http.name).toBe('http');
  expect(value.outer()).not.toBe(value.outer());
  dispose();
  expect(disposed).toEqual(['http']);
});

describe.each(kinds)('a %s', (_, kind) => {
  test.each([
    ['a service', () => make('dep')],
    ['a plain value', () => 1],
  ])('holds its component for an outside reader, when it is %s', (_, factory) => {
    const app = component('app', () => ({ own: currentLifetime(), dep: kind<unknown>(factory) }));
    const keeper = screen(() => app());
    const [first, second] = [screen(keeper.value.dep), screen(keeper.value.dep)];
    keeper.dispose();
    first.dispose();
    expect(keeper.value.own.ended).toBe(false);
    second.dispose();
    expect(keeper.value.own.ended).toBe(true);
  });

  test('holds its component for a dep of another component', () => {
    const app = component('app', () => ({ own: currentLifetime(), dep: kind(() => 1) }));
    const keeper = screen(() => app());
    const room = component('room', () => ({ user: newDep(() => keeper.value.dep()) }));
    const reader = screen(() => room().user());
    keeper.dispose();
    expect(keeper.value.own.ended).toBe(false);
    reader.dispose();
    expect(keeper.value.own.ended).toBe(true);
  });

  test('is never built unless read: not by a spread, and not at teardown', async () => {
    const [factory, dispose] = [vi.fn(), vi.fn()];
    const app = component('app', () => ({ dep: kind(factory, { dispose }) }));
    const room = component('room', () => ({ ...app() }));
    screen(() => room()).dispose();
    registry.create(() => room());
    await registry.dispose();
    expect(factory).not.toHaveBeenCalled();
    expect(dispose).not.toHaveBeenCalled();
  });

  const revoked = Proxy.revocable({}, {});
  revoked.revoke();

  test.each([
    ['undefined', () => undefined],
    ['null', () => null],
    ['zero', () => 0],
    ['false', () => false],
    ['NaN', () => NaN],
    ['an empty string', () => ''],
    ['a symbol', () => Symbol()],
    ['a function', () => () => raise(new Error('called'))],
    ['a frozen object', () => Object.freeze({})],
    ['an object with no prototype', () => Object.create(null)],
    ['a thenable', () => ({ then: () => raise(new Error('awaited')) })],
    ['an object with a dispose method', () => ({ dispose: () => raise(new Error('disposed')) })],
    ['an object whose Symbol.dispose is no function', () => ({ [Symbol.dispose]: 1 })],
    ['a proxy that refuses every property', () => new Proxy({}, { get: () => raise(new Error()) })],
    ['a revoked proxy', () => revoked.proxy],
  ])('may have %s as its value', (_, create) => {
    const expected = create();
    let calls = 0;
    const app = component('app', () => ({ dep: kind(() => (calls++, expected)) }));
    const { value, dispose } = screen(() => [app().dep(), app().dep()]);
    expect(value.map((read) => Object.is(read, expected))).toEqual([true, true]);
    expect(calls).toBe(kind === newDep ? 2 : 1);
    dispose();
  });
});

describe('a component', () => {
  test('is built once, and is what its builder returned', () => {
    const deps = {};
    const build = vi.fn(() => deps);
    const app = component('app', build);
    expect(build).not.toHaveBeenCalled();
    expect(screen(() => app()).value).toBe(deps);
    expect(screen(() => app()).value).toBe(deps);
    expect(build).toHaveBeenCalledTimes(1);
  });

  test('holds the components that its builder read', () => {
    const app = declare(lazyDep);
    const room = component('room', (id: string) => ({ ...app(), id }));
    const [a, b] = [screen(() => room('a')), screen(() => room('b'))];
    expect(a.value.dep()).toBe(b.value.dep());
    a.dispose();
    expect(alive()).toEqual(['dep']);
    b.dispose();
    expect(alive()).toEqual([]);
  });

  test('is not kept by a dep that it only passed on', () => {
    const app = declare(rcDep);
    const room = component('room', () => ({ ...app(), own: lazyDep(() => make('own')) }));
    const keeper = screen(() => (room().own(), room()));
    screen(keeper.value.dep);
    keeper.dispose();
    expect(alive()).toEqual(['dep']);
    expect(codeOf(keeper.value.own)).toBe('ENDED');
  });

  test('is not itself disposed', () => {
    const deps = { [Symbol.dispose]: vi.fn() };
    screen(() => component('app', () => deps)()).dispose();
    expect(deps[Symbol.dispose]).not.toHaveBeenCalled();
  });

  test('leaves alone the values that it was supplied with', () => {
    const supplied = { [Symbol.dispose]: vi.fn() };
    const app = component('app', () => ({ supplied }));
    screen(() => app().supplied).dispose();
    expect(supplied[Symbol.dispose]).not.toHaveBeenCalled();
  });
});
