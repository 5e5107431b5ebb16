import type { Lifetime } from '@ninelives/api';
import { currentLifetime, lazyDep, newDep, rcDep } from '@ninelives/core';
import { inspect } from '@ninelives/core/inspect';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import {
  component,
  deferred,
  isPending,
  raise,
  registry,
  screen,
  settle,
  thrownBy,
} from './harness.js';
import { alive, built, disposed, make, makeSlow } from './ledger.js';

beforeEach(() => void vi.useFakeTimers());
const pass = (ms: number) => vi.advanceTimersByTime(ms);

/** Expects the services that are alive to stay for exactly `ms`, and `left` to stay longer. */
function expectEndAfter(ms: number, left: string[] = []) {
  const before = alive();
  expect(before).not.toEqual(left);
  pass(ms - 1);
  expect(alive()).toEqual(before);
  pass(1);
  expect(alive()).toEqual(left);
}

const subjects = {
  'an rcDep': (keepAlive: number) => {
    const app = component('app', () => {
      const socket = rcDep(() => make('socket'));
      return { repo: rcDep(() => make('repo', socket()), { keepAlive }) };
    });
    return () => app().repo();
  },
  'a component': (keepAlive: number) => {
    const app = component('app', () => ({ socket: rcDep(() => make('socket')) }));
    const build = () => ({ repo: lazyDep(() => make('repo', app().socket())) });
    const room = component('room', build, { keepAlive });
    return () => room().repo();
  },
};

describe.each(Object.entries(subjects))('%s with keepAlive', (_, declare) => {
  test('stays that long from its last release, with all that it holds', async () => {
    const read = declare(100);
    const [first, second] = [screen(read), screen(read)];
    first.dispose();
    expect(vi.getTimerCount()).toBe(0);
    pass(1000);
    await second.dispose();
    expectEndAfter(100);
    expect(disposed).toEqual(['repo', 'socket']);
  });

  test('is reused, stays while held, and then gets a whole new period', () => {
    const read = declare(100);
    screen(read).dispose();
    pass(60);
    const again = screen(read);
    expect(vi.getTimerCount()).toBe(0);
    pass(1000);
    again.dispose();
    expectEndAfter(100);
    expect(built()).toEqual(['socket', 'repo']);
  });

  test('is built anew after its period, and has a period again', () => {
    const read = declare(100);
    screen(read).dispose();
    pass(100);
    screen(read).dispose();
    expect(built()).toHaveLength(4);
    expectEndAfter(100);
  });

  test('of 0 ends at once', () => {
    screen(declare(0)).dispose();
    expect(disposed).toEqual(['repo', 'socket']);
  });

  test.each([Infinity, 2 ** 31])('of %d is not cut short by a timer overflow', (keepAlive) => {
    screen(declare(keepAlive)).dispose();
    pass(2 ** 31 - 1);
    expect(disposed).toEqual([]);
  });

  test.each([100, Infinity])('of %d ends with the registry, and leaves no timer', (keepAlive) => {
    screen(declare(keepAlive)).dispose();
    registry.dispose();
    expect(disposed).toEqual(['repo', 'socket']);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('gets no period when the registry ends while it is held', () => {
    screen(declare(100));
    registry.dispose();
    expect(disposed).toEqual(['repo', 'socket']);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('gets its period after a failed injection', () => {
    const read = declare(100);
    thrownBy(() => screen(() => [read(), raise(new Error())]));
    expectEndAfter(100);
  });

  test('does not keep the process running', () => {
    vi.useRealTimers();
    const timers = vi.spyOn(globalThis, 'setTimeout');
    screen(declare(60_000)).dispose();
    expect(timers.mock.results.map(({ value }) => value.hasRef())).toEqual([false]);
  });

  test("works with a browser's timers, which are numbers", () => {
    const timers = vi.spyOn(globalThis, 'setTimeout').mockReturnValue(1 as never);
    screen(declare(100)).dispose();
    expect(disposed).toEqual([]);
    const [[fire, , ...args]] = timers.mock.calls;
    fire(...args);
    timers.mockRestore();
    expect(disposed).toEqual(['repo', 'socket']);
  });
});

test('periods along a chain follow one another', () => {
  const build = () => {
    const socket = rcDep(() => make('socket'), { keepAlive: 50 });
    lazyDep(() => make('http'))();
    return { repo: rcDep(() => make('repo', socket()), { keepAlive: 100 }) };
  };
  const app = component('app', build, { keepAlive: 20 });
  screen(() => app().repo()).dispose();
  expectEndAfter(100, ['http', 'socket']);
  expectEndAfter(50, ['http']);
  expectEndAfter(20);
});

test("a component's period does not keep its unheld rcDeps and newDeps", () => {
  const build = () => ({
    http: lazyDep(() => make('http')),
    socket: rcDep(() => make('socket')),
    model: newDep(() => make('model')),
  });
  const app = component('app', build, { keepAlive: 100 });
  screen(() => Object.values(app()).map((read) => read())).dispose();
  expect(alive()).toEqual(['http']);
});

test("reading a component does not renew its idle rcDep's period", () => {
  const app = component('app', () => ({ repo: rcDep(() => make('repo'), { keepAlive: 100 }) }));
  screen(() => app().repo()).dispose();
  pass(60);
  screen(() => app()).dispose();
  expectEndAfter(40);
});

test.each([newDep, lazyDep, rcDep])('reading a dep wakes its idle component (%#)', (kind) => {
  const build = () => ({ own: lazyDep(() => make('own'))(), dep: kind(() => 1) });
  const app = component('app', build, { keepAlive: 100 });
  const { value, dispose } = screen(() => app());
  dispose();
  pass(60);
  screen(value.dep).dispose();
  expectEndAfter(100);
});

test('a lazyDep built with no lifetime does not keep its idle component for good', () => {
  const app = component('app', () => ({ http: lazyDep(() => make('http')) }), { keepAlive: 100 });
  const { value, dispose } = screen(() => app());
  dispose();
  expect(value.http().open).toBe(true);
  expectEndAfter(100);
});

test('an idle component that reads under its own lifetime still ends', () => {
  const build = () => ({ own: currentLifetime(), poll: rcDep(() => make('poll')) });
  const app = component('app', build, { keepAlive: 100 });
  const { value, dispose } = screen(() => app());
  dispose();
  value.own.run(value.poll);
  expectEndAfter(100);
});

test.each([newDep, lazyDep, rcDep])(
  'an idle rcDep that builds a dep which reads it back still ends (%#)',
  (kind) => {
    const app = component('app', () => {
      const feed = rcDep(({ run }) => Object.assign(make('feed'), { poll: () => run(page) }), {
        keepAlive: 100,
      });
      const page = kind(() => void feed());
      return { feed };
    });
    const { value, dispose } = screen(() => app().feed());
    dispose();
    value.poll();
    expectEndAfter(100);
  },
);

test('reading a built lazyDep gives its idle component a whole new period', () => {
  const app = component('app', () => ({ http: lazyDep(() => make('http')) }), { keepAlive: 100 });
  const { value, dispose } = screen(() => (app().http(), app()));
  dispose();
  pass(60);
  screen(value.http).dispose();
  expectEndAfter(100);
});

test.each([true, false])(
  "a component's period starts when the one that holds it ends (built first: %s)",
  (first) => {
    const app = component('app', () => lazyDep(() => make('http'))(), { keepAlive: 50 });
    const room = component('room', () => lazyDep(() => make('repo', app()))(), { keepAlive: 100 });
    screen(() => [first && app(), room()]).dispose();
    expectEndAfter(100, ['http']);
    expectEndAfter(50);
  },
);

test("a period waits for its holder's, though a lazyDep made it the newer of the two", () => {
  const app = component('app', () => ({ socket: rcDep(() => make('socket'), { keepAlive: 50 }) }));
  const build = () => ({ repo: lazyDep(() => make('repo', app().socket())) });
  const room = component('room', build, { keepAlive: 100 });
  screen(() => room().repo()).dispose();
  pass(70);
  screen(() => room()).dispose();
  expectEndAfter(100, ['socket']);
  expectEndAfter(50);
});

test('an idle component that only reads itself does not renew its period', () => {
  const build = () => ({ own: currentLifetime(), poll: rcDep(() => make('poll')) });
  const app = component('app', build, { keepAlive: 100 });
  const { value, dispose } = screen(() => app());
  dispose();
  pass(60);
  value.own.run(value.poll);
  value.own.run(() => app());
  expectEndAfter(40);
});

test('an async rcDep that is left mid-flight carries on through its period', async () => {
  const factory = vi.fn(async ({ signal }) => (await 0, make(`aborted: ${signal.aborted}`)));
  const app = component('app', () => ({ db: rcDep(factory, { keepAlive: 100 }) }));
  const { value, dispose } = screen(() => app().db());
  await dispose();
  await value;
  expect(alive()).toEqual(['aborted: false']);
  expectEndAfter(100);
});

test('a rejection that lets go of an idle rcDep counts as its last release', async () => {
  const request = deferred();
  const build = () => {
    const socket = rcDep(() => make('socket'), { keepAlive: 100 });
    return { own: currentLifetime(), socket, feed: lazyDep(() => (socket(), request.promise)) };
  };
  const app = component('app', build, { keepAlive: 50 });
  const { value, dispose } = screen(() => (app().feed(), app()));
  dispose();
  value.own.run(value.socket);
  pass(100);
  request.reject(new Error());
  await settle();
  expectEndAfter(50 + 100);
});

test('an rcDep that is released while its builder runs has its whole period', () => {
  const app = component('app', () => {
    screen(rcDep(() => make('socket'), { keepAlive: 100 })).dispose();
  });
  screen(() => app()).dispose();
  expectEndAfter(100);
});

describe('a ring', () => {
  const ring = (first: number, second: number) =>
    component('app', () => {
      const a = rcDep(() => make('a'), { keepAlive: first, wire: () => void b() });
      const b = rcDep(() => make('b', a()), { keepAlive: second });
      return { a, b };
    });

  test.each([
    [100, 30],
    [30, 100],
    [0, 100],
  ])('stays whole for the periods of its members in turn, %i and %i', (first, second) => {
    const app = ring(first, second);
    screen(() => app().a()).dispose();
    expectEndAfter(first + second);
    expect(vi.getTimerCount()).toBe(0);
  });

  test.each([10, 60])('has all its periods anew after a visit to any member at %i ms', (time) => {
    const app = ring(100, 30);
    for (const member of ['a', 'b'] as const) {
      screen(() => app().a()).dispose();
      pass(time);
      screen(() => app()[member]()).dispose();
      expectEndAfter(130);
    }
  });

  test.each(['a', 'b'] as const)('is reused as a whole when %s is read', (member) => {
    const app = ring(100, 0);
    screen(() => app().a()).dispose();
    pass(60);
    const again = screen(() => app()[member]());
    pass(1000);
    again.dispose();
    expectEndAfter(100);
    expect(built()).toEqual(['a', 'b']);
  });
});

describe('maxIdle', () => {
  function rooms(maxIdle: number, keepAlive = 100) {
    const build = (id: string) => ({ repo: lazyDep(() => make(id)) });
    const room = component('room', build, { keepAlive, maxIdle });
    const enter = (id: string) => screen(() => room(id).repo());
    return { enter, visit: (ids: string) => [...ids].forEach((id) => enter(id).dispose()) };
  }

  test.each([100, Infinity])('ends the longest idle first (keepAlive %d)', (keepAlive) => {
    rooms(2, keepAlive).visit('abcd');
    expect(disposed).toEqual(['a', 'b']);
    expect(vi.getTimerCount()).toBe(keepAlive === 100 ? 2 : 0);
  });

  test('goes by the time of release, not of creation', () => {
    rooms(2).visit('abac');
    expect(disposed).toEqual(['b']);
  });

  test('counts neither held components nor those whose period is over', () => {
    const { enter, visit } = rooms(2);
    visit('ab');
    enter('a');
    visit('c');
    expect(disposed).toEqual([]);
    pass(100);
    visit('de');
    expect(alive()).toEqual(['a', 'd', 'e']);
  });

  test('of 0 keeps nothing', () => {
    rooms(0).visit('a');
    expect(disposed).toEqual(['a']);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('of 0 ends them within the release, so a disposer that reads one builds it anew', () => {
    const seen: boolean[] = [];
    const room = component<Lifetime>('room', currentLifetime, { keepAlive: 100, maxIdle: 0 });
    const { value, dispose } = screen(({ onDispose }) => {
      onDispose(() => seen.push(value.ended, screen(() => room()).value === value));
      return room();
    });
    dispose();
    expect(seen).toEqual([true, false]);
  });

  test('of 0 leaves dispose() to wait for an async disposer', async () => {
    const build = () => ({ repo: lazyDep(() => makeSlow('repo')) });
    const room = component('room', build, { keepAlive: 100, maxIdle: 0 });
    const { value, dispose } = screen(() => room().repo());
    const closing = dispose();
    expect(await isPending(closing)).toBe(true);
    value.finish();
    await closing;
  });

  test('leaves dispose() to wait for the component that it pushes out', async () => {
    const build = (id: string) => ({ repo: lazyDep(() => makeSlow(id)) });
    const room = component('room', build, { keepAlive: 100, maxIdle: 1 });
    const [a, b] = [...'ab'].map((id) => screen(() => room(id).repo()));
    a.dispose();
    const closing = b.dispose();
    expect([await isPending(closing), disposed]).toEqual([true, ['a']]);
    a.value.finish();
    await closing;
  });

  test('counts a component once when it reads under its own lifetime', () => {
    const build = (id: string) => ({ own: currentLifetime(), poll: rcDep(() => make(id)) });
    const room = component('room', build, { keepAlive: 100, maxIdle: 2 });
    const { value: a, dispose } = screen(() => room('a'));
    dispose();
    const { value: b, dispose: leave } = screen(() => room('b'));
    leave();
    b.own.run(b.poll);
    expect([a.own.ended, b.own.ended]).toEqual([false, false]);
  });

  test('is unlimited by default, and counted for each wrapper', () => {
    rooms(1).visit('a');
    rooms(1).visit('b');
    rooms(undefined as never).visit('cdefg');
    expect(disposed).toEqual([]);
  });

  test('holds when many components fall idle at once', () => {
    const room = component<Lifetime, number>('room', currentLifetime, {
      keepAlive: 100,
      maxIdle: 2,
    });
    const { value, dispose } = screen(() => [1, 2, 3, 4, 5].map(room));
    dispose();
    expect(value.filter(({ ended }) => !ended)).toHaveLength(2);
  });
});

test('the newest member of a ring has the first turn', () => {
  const app = component('app', () => {
    const a = rcDep(() => make('a'), { keepAlive: 100, wire: () => void c() });
    const b = rcDep(() => make('b', a()), { keepAlive: 100 });
    const c = rcDep(() => make('c', b()), { keepAlive: 100 });
    return { a, b, c };
  });
  screen(() => app().a()).dispose();
  const turns = [1, 2, 3].map(() => {
    const idle = inspect(registry).nodes.filter(({ state }) => state === 'idle');
    pass(100);
    return idle.map(({ name }) => name).join();
  });
  expect(turns).toEqual(['app.c', 'app.b', 'app.a']);
});

test('the rejection of what an idle rcDep holds does not renew its period', async () => {
  const request = deferred();
  const app = component('app', () => {
    const prefetch = rcDep(() => request.promise);
    return { repo: rcDep(() => (prefetch(), make('repo')), { keepAlive: 100 }) };
  });
  screen(() => app().repo()).dispose();
  pass(60);
  request.reject(new Error());
  await settle();
  expectEndAfter(40);
});
