import { currentLifetime, invalidate, lazyDep, newDep, rcDep } from '@ninelives/core';
import { describe, expect, test } from 'vitest';
import { codeOf, component, inject, raise, registry, screen, thrownBy } from './harness.js';
import { alive, disposed, make } from './ledger.js';

describe('the current lifetime', () => {
  test('is the one injected into, and none afterwards', () => {
    const lifetime = registry.open();
    expect(inject(lifetime, currentLifetime)).toBe(lifetime);
    expect(inject(lifetime, (given) => given)).toBe(lifetime);
    expect(codeOf(currentLifetime)).toBe('NO_LIFETIME');
  });

  test.each([newDep, lazyDep, rcDep])('in a factory is the one it is given (%#)', (kind) => {
    const app = component('app', () => ({ same: kind((own) => own === currentLifetime()) }));
    expect(screen(() => app().same()).value).toBe(true);
  });

  test('is different for the reader, the builder and each instance', () => {
    const app = component('app', () => ({ own: currentLifetime(), dep: newDep(currentLifetime) }));
    const { value } = screen((lifetime) => [lifetime, app().own, app().dep(), app().dep()]);
    expect(new Set(value).size).toBe(4);
  });

  test('is restored after a nested read, whether that returns or throws', () => {
    const app = component('app', () => ({
      good: rcDep(() => 1),
      bad: rcDep(() => raise(new Error())),
    }));
    screen((lifetime) => {
      app().good();
      expect(currentLifetime()).toBe(lifetime);
      thrownBy(app().bad);
      expect(currentLifetime()).toBe(lifetime);
      screen(() => app().good());
      expect(currentLifetime()).toBe(lifetime);
    });
  });

  test('of a builder ends with the component, and that of a dep with the instance', () => {
    const app = component('app', () => ({ own: currentLifetime(), dep: rcDep(currentLifetime) }));
    const outer = screen(() => app().own);
    const inner = screen(() => app().dep());
    expect([outer.value.ended, inner.value.ended]).toEqual([false, false]);
    inner.dispose();
    expect([outer.value.ended, inner.value.ended]).toEqual([false, true]);
    outer.dispose();
    expect(outer.value.ended).toBe(true);
  });
});

describe('a hold', () => {
  const chat = () =>
    component('app', () => {
      const socket = rcDep(() => make('socket'));
      return {
        socket,
        repo: rcDep(() => make('repo', socket())),
        presence: lazyDep(() => make('presence', socket())),
        model: newDep(() => make('model', socket())),
      };
    });

  test('is taken once, however often the dep is read', () => {
    const app = chat();
    const { lifetime, dispose } = screen(() => [app().socket(), app().socket()]);
    inject(lifetime, () => app().socket());
    dispose();
    expect(disposed).toEqual(['socket']);
  });

  test.each([
    [0, 1, 2],
    [0, 2, 1],
    [1, 0, 2],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
  ])('lasts until the last holder leaves, in the order %i %i %i', (first, second, last) => {
    const app = chat();
    const screens = [0, 1, 2].map(() => screen(() => app().socket()));
    for (const { lifetime } of screens) inject(lifetime, () => app().socket());
    screens[first].dispose();
    screens[second].dispose();
    expect(alive()).toEqual(['socket']);
    screens[last].dispose();
    expect(disposed).toEqual(['socket']);
  });

  test('belongs to the factory that read, and not to its reader', () => {
    const app = chat();
    const first = screen(() => app().repo());
    const second = screen(() => app().repo());
    first.dispose();
    expect(alive()).toEqual(['socket', 'repo']);
    second.dispose();
    expect(alive()).toEqual([]);
  });

  test('of a lazyDep on an rcDep lasts as long as the component', () => {
    const app = chat();
    const keeper = screen(() => app());
    screen(() => app().presence()).dispose();
    screen(() => app().socket()).dispose();
    expect(alive()).toEqual(['socket', 'presence']);
    keeper.dispose();
    expect(disposed).toEqual(['presence', 'socket']);
  });

  test('of a builder on its own rcDep or newDep ends with the component', () => {
    const app = component('app', () => {
      const socket = rcDep(() => make('socket'));
      const model = newDep(() => make('model', socket()));
      return { model: model() };
    });
    const [first, second] = [screen(() => app()), screen(() => app())];
    first.dispose();
    expect(alive()).toEqual(['socket', 'model']);
    second.dispose();
    expect(disposed).toEqual(['model', 'socket']);
  });

  test('of a newDep with nothing to dispose still keeps what it read', () => {
    const app = component('app', () => {
      const socket = rcDep(() => make('socket'));
      const inner = newDep(() => ({ socket: socket() }));
      return { outer: newDep(() => ({ inner: inner() })) };
    });
    registry.create(() => app());
    const { dispose } = screen(() => app().outer());
    expect(alive()).toEqual(['socket']);
    dispose();
    expect(alive()).toEqual([]);
  });

  test('of each of many such newDeps lasts until their reader ends', () => {
    const app = component('app', () => {
      const row = rcDep(() => make('row'));
      const cell = newDep(() => make('cell'));
      const inner = newDep(() => ({ row: row(), cell: cell() }));
      return { outer: newDep(() => ({ inner: inner() })) };
    });
    registry.create(() => app());
    const { dispose } = screen(() => {
      for (let i = 0; i < 200; i++) app().outer();
    });
    expect(alive()).toHaveLength(201);
    dispose();
    expect(disposed).toEqual([...Array(200).fill('cell'), 'row']);
  });

  test('taken late, through the lifetime that a plain newDep kept, ends with its reader', () => {
    const app = component('app', () => ({
      socket: rcDep(() => make('socket')),
      handle: newDep((lifetime) => ({ lifetime })),
    }));
    registry.create(() => app());
    const { value, dispose } = screen(() => Array.from({ length: 200 }, () => app().handle()));
    value[199].lifetime.run(() => app().socket());
    expect(alive()).toEqual(['socket']);
    dispose();
    expect(alive()).toEqual([]);
    expect(value.map(({ lifetime }) => lifetime.ended)).toEqual(Array(200).fill(true));
  });

  test('of a nested injection belongs to the lifetime that it names', () => {
    const app = chat();
    const outer = screen(() => screen(() => app().socket()));
    outer.dispose();
    expect(alive()).toEqual(['socket']);
    outer.value.dispose();
    expect(alive()).toEqual([]);
  });
});

describe("a plain newDep that its own component's factory reads", () => {
  test('leaves its lifetime to that factory', () => {
    const app = component('app', () => {
      const handle = newDep((lifetime) => ({ lifetime }));
      return { socket: rcDep(() => make('socket')), repo: rcDep(() => handle()) };
    });
    const { socket } = registry.create(() => app());
    const { value, dispose } = screen(() => app().repo());
    value.lifetime.run(socket);
    dispose();
    expect([value.lifetime.ended, disposed]).toEqual([true, ['socket']]);
  });

  test('is not built for a factory that has failed', () => {
    const app = component('app', () => {
      const part = newDep(() => make('part'));
      const broken = rcDep(
        (own) => (own.onDispose(() => codes.push(codeOf(() => own.run(part)))), raise(1)),
      );
      return { broken };
    });
    const codes: unknown[] = [];
    thrownBy(() => screen(() => app().broken()));
    expect(codes).toEqual(['ENDED']);
  });
});

test('a newDep that nothing would end is stopped at the first use of its lifetime', () => {
  const app = component('app', () => ({ job: newDep(({ signal }) => [signal, make('started')]) }));
  expect(codeOf(screen(() => app()).value.job)).toBe('NO_LIFETIME');
  expect(disposed).toEqual([]);
});

test('a lazyDep that is being built is a CYCLE for a disposer too', () => {
  const codes: unknown[] = [];
  const app = component('app', () => {
    const http = lazyDep(
      () => void screen(({ onDispose }) => onDispose(() => codes.push(codeOf(http)))).dispose(),
    );
    return { http };
  });
  screen(() => app().http());
  expect(codes).toEqual(['CYCLE']);
});

test('a component with very many lazyDeps holds each thing once, and lets a failed read go', () => {
  const app = component('app', () => ({
    own: currentLifetime(),
    items: Array.from({ length: 40 }, (_, id) => lazyDep(() => id)),
    socket: rcDep(() => make('socket')),
    clock: rcDep(() => make('clock')),
  }));
  const { value, dispose } = screen(() => app());
  value.items.slice(0, 20).forEach((item) => item());
  inject(value.own, value.clock);
  value.items.forEach((item) => item());
  thrownBy(() => inject(value.own, () => [value.socket(), value.clock(), raise(1)]));
  expect(alive()).toEqual(['clock']);
  inject(value.own, () => [value.socket(), value.items[39]()]);
  expect(alive()).toEqual(['clock', 'socket']);
  invalidate(value.items[38]);
  expect(screen(() => app()).value).toBe(value);
  invalidate(value.items[39]);
  expect(screen(() => app()).value).not.toBe(value);
  dispose();
});
