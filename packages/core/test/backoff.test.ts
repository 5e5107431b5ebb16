import type { Lifetime } from '@ninelives/api';
import { currentLifetime, invalidate, keyedDep, lazyDep, rcDep } from '@ninelives/core';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { component, inject, registry, screen } from './harness.js';

beforeEach(() => {
  vi.useFakeTimers();
  vi.spyOn(Math, 'random').mockReturnValue(0); // No pause is cut short.
});
const pass = (ms: number) => vi.advanceTimersByTime(ms);

/** Holds what `read` gives, and injects again when that goes stale, as a screen does. */
function follow(read: () => Lifetime) {
  const follower = { own: undefined as never as Lifetime, leave: () => {} };
  function mount() {
    const previous = follower.leave;
    const lifetime = registry.open('screen', { onStale: mount });
    follower.leave = lifetime.dispose;
    follower.own = inject(lifetime, read);
    previous();
  }
  mount();
  return follower;
}

/** Has the present instance invalidate itself, and gives the milliseconds until it is replaced. */
function drop(follower: ReturnType<typeof follow>) {
  const [{ own }, start] = [follower, performance.now()];
  invalidate(own);
  if (follower.own === own) vi.advanceTimersToNextTimer();
  expect(follower.own).not.toBe(own);
  return performance.now() - start;
}
const drops = (follower, count: number) => Array.from({ length: count }, () => drop(follower));

const own = (lifetime: Lifetime) => lifetime;
const places: Record<string, () => (key: string) => Lifetime> = {
  'an rcDep': () => {
    const room = component('room', () => ({ socket: rcDep(own) }));
    return (key) => room(key).socket();
  },
  'a lazyDep': () => {
    const app = component('app', () => ({ a: lazyDep(own), b: lazyDep(own) }));
    return (key) => app()[key]();
  },
  'a keyedDep': () => {
    const app = component('app', () => ({ socket: keyedDep(() => rcDep(own)) }));
    return (key) => app().socket(key);
  },
  'a component': () => component<Lifetime, string>('room', currentLifetime),
  'a dep that its builder reads': () => component('room', () => rcDep(own)()),
};

describe.each(Object.entries(places))('%s that keeps invalidating itself', (_, declare) => {
  test('is rebuilt at once, and then after a delay that doubles from 100 ms to 30 s', () => {
    const read = declare();
    expect(
      drops(
        follow(() => read('a')),
        13,
      ),
    ).toEqual([0, 100, 200, 400, 800, 1600, 3200, 6400, 12_800, 25_600, 30_000, 30_000, 30_000]);
  });

  test('does not slow its neighbour down', () => {
    const read = declare();
    const [a, b] = [...'ab'].map((key) => follow(() => read(key)));
    expect([drops(a, 2), drops(b, 3), drops(a, 1)]).toEqual([[0, 100], [0, 100, 200], [200]]);
  });
});

describe('a run of failures', () => {
  const socket = () => {
    const app = component('app', () => ({ socket: rcDep(own) }));
    const { value } = screen(() => app());
    return { dep: value.socket, follower: follow(value.socket) };
  };

  test.each([
    [4999, [400, 800]],
    [5000, [0, 0]],
  ])('ends with an instance that lives for 5 s: %i ms', (life, expected) => {
    const { follower } = socket();
    drops(follower, 3);
    pass(life);
    expect(drops(follower, 2)).toEqual(expected);
  });

  test('ends with an instance that is released, or is invalidated from outside', () => {
    const { dep, follower } = socket();
    drops(follower, 3);
    invalidate(dep);
    expect(drops(follower, 2)).toEqual([0, 100]);
    follower.leave();
    expect(drops(follow(dep), 2)).toEqual([0, 100]);
  });

  test.each([
    [59_999, 100],
    [60_000, 0],
  ])('is forgotten when nothing has been built for a minute: %i ms', (gap, expected) => {
    const { dep, follower } = socket();
    follower.leave();
    const { value, dispose } = screen(dep);
    invalidate(value);
    dispose();
    pass(gap);
    expect(drop(follow(dep))).toBe(expected);
  });

  test('counts an instance once, however often it asks', () => {
    const { follower } = socket();
    drop(follower);
    invalidate(follower.own);
    pass(60);
    expect(drops(follower, 2)).toEqual([40, 200]);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('does not delay an invalidation from outside, such as a button to retry now', () => {
    const { dep, follower } = socket();
    drop(follower);
    const { own } = follower;
    invalidate(own);
    invalidate(dep);
    expect([own.ended, vi.getTimerCount()]).toEqual([true, 0]);
  });

  test('leaves no timer after a release, and none that keeps a process running', () => {
    vi.useRealTimers();
    const [started, cleared] = [
      vi.spyOn(globalThis, 'setTimeout'),
      vi.spyOn(globalThis, 'clearTimeout'),
    ];
    const { follower } = socket();
    invalidate(follower.own);
    invalidate(follower.own);
    const [{ value: timer }] = started.mock.results;
    expect(timer.hasRef()).toBe(false);
    follower.leave();
    expect(cleared).toHaveBeenCalledWith(timer);
  });
});

describe('each pause is cut by up to half', () => {
  const pauses = () => drops(follow(places['an rcDep']().bind(null, 'a')), 12);

  test.each([
    [0.5, [0, 75, 150, 300], 22_500],
    [1, [0, 50, 100, 200], 15_000],
  ])('as chance has it: %d', (chance, first, last) => {
    vi.mocked(Math.random).mockReturnValue(chance);
    const all = pauses();
    expect([all.slice(0, 4), all.at(-1)]).toEqual([first, last]);
  });

  test('so that clients which dropped together do not come back together', () => {
    vi.mocked(Math.random).mockRestore();
    expect(new Set(Array.from({ length: 20 }, () => pauses()[8])).size).toBeGreaterThan(10);
  });
});

test('an eager dep that fails in its own factory is slowed down too', () => {
  const attempts: number[] = [];
  const start = performance.now();
  const connect = (lifetime: Lifetime) => {
    attempts.push(performance.now() - start);
    invalidate(lifetime);
  };
  screen(() => component('app', () => lazyDep(connect, { eager: true }))());
  pass(1000);
  expect(attempts).toEqual([0, 0, 100, 300, 700]);
});

test('an instance that is stale already starts no run', () => {
  const { socket } = screen(() => component('app', () => ({ socket: rcDep(own) }))()).value;
  const old = screen(socket).value;
  invalidate(socket);
  invalidate(old);
  expect(drop(follow(socket))).toBe(0);
});
