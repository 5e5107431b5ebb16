import type { Lifetime } from '@ninelives/api';
import { currentLifetime, lazyDep, newDep, rcDep } from '@ninelives/core';
import { describe, expect, test, vi } from 'vitest';
import {
  codeOf,
  component,
  inject,
  isPending,
  raise,
  registry,
  screen,
  thrownBy,
} from './harness.js';
import { alive, built, disposed, make, makeSlow } from './ledger.js';

const failure = new Error('failure');
const chat = () =>
  component('app', () => {
    const socket = rcDep(() => make('socket'));
    return { socket, http: lazyDep(() => make('http')), model: newDep(() => make('model')) };
  });

describe('an injection that throws', () => {
  test('releases what it acquired, and leaves the lifetime open', () => {
    const app = chat();
    const lifetime = registry.open();
    thrownBy(() => inject(lifetime, () => [app().http(), app().socket(), app().model(), raise(1)]));
    expect(disposed).toEqual(['model', 'socket', 'http']);
    expect(inject(lifetime, () => app().socket()).open).toBe(true);
  });

  test('keeps what earlier injections acquired, though it read that too', () => {
    const app = chat();
    const { lifetime, value, dispose } = screen(() => [app().socket(), app().model()]);
    thrownBy(() => inject(lifetime, () => [app().socket(), app().model(), raise(failure)]));
    expect(value.map(({ open }) => open)).toEqual([true, true]);
    expect(disposed).toEqual(['model']);
    dispose();
    expect(alive()).toEqual([]);
  });

  test('lets go of what others hold, without ending it', () => {
    const app = chat();
    const other = screen(() => app().socket());
    thrownBy(() => screen(() => [app().socket(), app().http(), raise(failure)]));
    expect(alive()).toEqual(['socket', 'http']);
    other.dispose();
    expect(alive()).toEqual([]);
  });

  test('undoes its own cleanups and child lifetimes, and no earlier ones', () => {
    const setUp = (name: string, { onDispose, open }: Lifetime) => {
      onDispose(() => disposed.push(`${name} cleanup`));
      open().onDispose(() => disposed.push(`${name} child`));
    };
    const { lifetime, dispose } = screen((own) => setUp('earlier', own));
    thrownBy(() => inject(lifetime, (own) => [setUp('failed', own), raise(failure)]));
    expect(disposed.splice(0).sort()).toEqual(['failed child', 'failed cleanup']);
    dispose();
    expect(disposed).toEqual(['earlier child', 'earlier cleanup']);
  });

  test('waits for its async cleanups before it closes what they use', async () => {
    const app = chat();
    let flush!: ReturnType<typeof makeSlow>;
    const lifetime = registry.open();
    thrownBy(() =>
      inject(lifetime, ({ onDispose }) => {
        flush = makeSlow('flush', app().socket());
        onDispose(() => flush[Symbol.asyncDispose]());
        raise(failure);
      }),
    );
    expect(disposed).toEqual(['flush']);
    flush.finish();
    await registry.dispose();
    expect(disposed).toEqual(['flush', 'socket']);
  });

  test('inside another undoes only its own part', () => {
    const app = chat();
    screen((lifetime) => {
      app().socket();
      thrownBy(() => inject(lifetime, () => [app().model(), raise(failure)]));
    });
    expect(alive()).toEqual(['socket']);
  });

  test('around another undoes both', () => {
    const app = chat();
    thrownBy(() => screen((lifetime) => [inject(lifetime, () => app().socket()), raise(failure)]));
    expect(disposed).toEqual(['socket']);
  });

  test('releases what it read through many plain newDeps', () => {
    const app = component('app', () => {
      const socket = rcDep(() => make('socket'));
      return { plain: newDep(() => [socket()]) };
    });
    registry.create(() => app());
    thrownBy(() => screen(() => [Array.from({ length: 200 }, app().plain), raise(failure)]));
    expect(disposed).toEqual(['socket']);
  });

  test('after ending its own lifetime disposes nothing twice', () => {
    const app = chat();
    const lifetime = registry.open();
    const select = () => [app().socket(), lifetime.dispose(), raise(failure)];
    expect(thrownBy(() => inject(lifetime, select))).toBe(failure);
    expect(disposed).toEqual(['socket']);
  });

  test("into a builder's lifetime leaves the component its lazyDeps", () => {
    const app = component('app', () => {
      const http = lazyDep(() => make('http'));
      const model = newDep(() => make('model'));
      return { http, model, own: currentLifetime() };
    });
    const { value } = screen(() => app());
    thrownBy(() => inject(value.own, () => [value.http(), value.model(), raise(failure)]));
    expect(alive()).toEqual(['http']);
  });
});

describe.each(Object.entries({ newDep, lazyDep, rcDep }))('a %s that throws', (_, kind) => {
  test.each([
    ['an error', Object.freeze(new Error('frozen'))],
    ['a redirect', new Response(null, { status: 302 })],
    ['a promise', Promise.resolve()],
    ['undefined', undefined],
  ])('passes on %s as it is', (_, thrown) => {
    const app = component('app', () => {
      const inner = kind(() => raise(thrown));
      return { outer: kind(() => inner()) };
    });
    expect(thrownBy(() => screen(() => app().outer()))).toBe(thrown);
  });

  test('is tried again at the next read', () => {
    const factory = vi.fn(() => 'up').mockImplementationOnce(() => raise(failure));
    const app = component('app', () => ({ dep: kind(factory) }));
    screen(() => {
      expect(thrownBy(app().dep)).toBe(failure);
      expect(app().dep()).toBe('up');
    });
  });

  test('ends its lifetime and releases what it read, even if its reader catches', () => {
    const dispose = vi.fn();
    let own!: Lifetime;
    const app = component('app', () => {
      const socket = rcDep(() => make('socket'));
      const factory = (lifetime: Lifetime) => {
        own = lifetime;
        own.onDispose(() => disposed.push(`cleanup, aborted: ${signal.aborted}`));
        const { signal } = own;
        return [socket(), raise(failure)];
      };
      return { dep: kind(factory, { dispose }) };
    });
    screen(() => thrownBy(app().dep));
    expect(disposed).toEqual(['cleanup, aborted: true', 'socket']);
    expect(own.ended).toBe(true);
    expect(dispose).not.toHaveBeenCalled();
  });

  test("disposes what it built if its reader's lifetime ends meanwhile", () => {
    const lifetime = registry.open();
    const app = component('app', () => {
      const socket = rcDep(() => make('socket'));
      return {
        dep: kind(() => {
          const used = socket();
          lifetime.dispose();
          return make('dep', used);
        }),
      };
    });
    expect(codeOf(() => inject(lifetime, () => app().dep()))).toBe('ENDED');
    expect(disposed).toEqual(['dep', 'socket']);
  });
});

test('a builder that throws releases what it read and built, and is tried again', () => {
  const app = chat();
  let attempts = 0;
  const room = component(
    'room',
    () => {
      lazyDep(() => make('repo', app().socket()))();
      return attempts++ ? 'up' : raise(failure);
    },
    { keepAlive: Infinity },
  );
  screen(() => expect(thrownBy(room)).toBe(failure));
  expect(disposed).toEqual(['repo', 'socket']);
  expect(screen(() => room()).value).toBe('up');
  expect(built()).toHaveLength(4);
});

test.each([
  ['its builder', (socket) => [socket(), raise(failure)]],
  ['a dep that its builder reads', (socket) => lazyDep(() => [socket(), raise(failure)])()],
  ['an eager dep', (socket) => [socket(), lazyDep(() => raise(failure), { eager: true })]],
  ['its builder, after a release', (socket) => [screen(socket).dispose(), raise(failure)]],
])('a component that fails in %s leaves no rcDep in a keepAlive period', (_, build) => {
  const room = component('room', () => build(rcDep(() => make('socket'), { keepAlive: Infinity })));
  expect(thrownBy(() => screen(() => room()))).toBe(failure);
  expect(disposed).toEqual(['socket']);
});

test('a builder that throws leaves a lazyDep to the outside lifetime that it gave it to', () => {
  const outside = registry.open();
  const room = component('room', () => {
    currentLifetime().onDispose(() => disposed.push('room'));
    outside.run(lazyDep(() => make('http')));
    raise(failure);
  });
  thrownBy(() => screen(() => room()));
  expect(disposed).toEqual(['room']);
  outside.dispose();
  expect(disposed).toEqual(['room', 'http']);
});

test('the registry waits for a dep that has outlived its failed component', async () => {
  const outside = registry.open();
  let http;
  const room = component('room', () => {
    http = outside.run(lazyDep(() => makeSlow('http')));
    raise(failure);
  });
  thrownBy(() => screen(() => room()));
  const closing = registry.dispose();
  expect(await isPending(closing)).toBe(true);
  http.finish();
  await closing;
});

test('a newDep with nothing to end throws ENDED if its reader ends meanwhile', () => {
  const lifetime = registry.open();
  const app = component('app', () => ({ plain: newDep(() => void lifetime.dispose()) }));
  expect(codeOf(() => inject(lifetime, () => app().plain()))).toBe('ENDED');
});

test('create is all or nothing too', () => {
  const app = chat();
  registry.create(() => app().http());
  expect(thrownBy(() => registry.create(() => [app().socket(), raise(failure)]))).toBe(failure);
  expect(alive()).toEqual(['http']);
});
