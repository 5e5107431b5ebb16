import {
  currentLifetime,
  DependencyRegistry,
  lazyDep,
  newDep,
  rcDep,
  type DepOptions,
} from '@ninelives/core';
import { describe, expect, test, vi } from 'vitest';
import {
  codeOf,
  component,
  deferred,
  isPending,
  raise,
  registry,
  reported,
  screen,
  settle,
} from './harness.js';
import { alive, built, disposed, make, makeSlow, Service } from './ledger.js';

const kinds = Object.entries({ newDep, lazyDep, rcDep });

describe.each(kinds)('a %s is disposed', (_, kind) => {
  function useOnce<T>(value: T, options?: DepOptions<T>) {
    const app = component('app', () => ({ dep: kind(() => value, options) }));
    return screen(() => app().dep()).dispose();
  }
  const both = () => ({ [Symbol.dispose]: vi.fn(), [Symbol.asyncDispose]: vi.fn() });
  const calls = (value: ReturnType<typeof both>) =>
    [value[Symbol.asyncDispose], value[Symbol.dispose]].map(({ mock }) => mock.calls.length);

  test('by its dispose option alone', () => {
    const [value, dispose] = [both(), vi.fn()];
    useOnce(value, { dispose });
    expect(dispose.mock.calls).toEqual([[value]]);
    expect(calls(value)).toEqual([0, 0]);
  });

  test.each([undefined, null, 0])('by its dispose option when its value is %s', (value) => {
    const dispose = vi.fn();
    useOnce(value, { dispose });
    expect(dispose.mock.calls).toEqual([[value]]);
  });

  test('by Symbol.asyncDispose before Symbol.dispose', () => {
    const value = both();
    useOnce(value);
    expect(calls(value)).toEqual([1, 0]);
    expect(value[Symbol.asyncDispose].mock.contexts[0]).toBe(value);
    expect(value[Symbol.asyncDispose].mock.calls).toEqual([[]]);
  });

  test('by Symbol.dispose, even when it is a function', () => {
    const value = Object.assign(() => {}, { [Symbol.dispose]: vi.fn() });
    useOnce(value);
    expect(value[Symbol.dispose].mock.contexts).toEqual([value]);
  });

  test('by nothing with dispose: false', () => {
    const value = both();
    useOnce(value, { dispose: false });
    expect(calls(value)).toEqual([0, 0]);
  });
});

describe('a value that a factory only passes on', () => {
  describe.each(kinds)('from a %s', (_, from) => {
    test.each(kinds)('through a %s is disposed once', (_, through) => {
      const app = component('app', () => {
        const source = from(() => make('source'));
        const other = rcDep(() => make('other'));
        const alias = through(() => [source(), other()][0]);
        return { again: through(() => alias()) };
      });
      screen(() => app().again()).dispose();
      expect(disposed).toEqual(['other', 'source']);
    });
  });

  /** Reads a dep that hands out the socket, and expects the socket to outlive that reader. */
  async function expectLeftAlone(
    define: (deps: { socket: () => Service; repo: () => Service }) => () => unknown,
  ) {
    const app = component('app', () => {
      const socket = lazyDep(() => make('socket'));
      const deps = { socket, repo: rcDep(() => make('repo', socket())) };
      return { alias: define(deps) };
    });
    registry.create(() => app());
    const { value, dispose } = screen(() => app().alias());
    expect(await value).toMatchObject({ name: 'socket' });
    await dispose();
    expect(alive()).toEqual(['socket']);
  }

  test('is left to its dep when the factory read it', () =>
    expectLeftAlone(({ socket }) => newDep(() => socket())));

  test('is left to its dep when the builder read it', () =>
    expectLeftAlone(({ socket }) => {
      const value = socket();
      return rcDep(() => value);
    }));

  test('is left to its dep when an async factory read it', () =>
    expectLeftAlone(({ socket }) => rcDep(async () => socket())));

  test('is left to its dep when it was read after an await', () =>
    expectLeftAlone(({ socket }) => rcDep(() => settle().then(socket))));

  test('is left to its dep when it was reached through another value', () =>
    expectLeftAlone(({ repo }) => rcDep(() => repo().uses[0])));

  test('is left alone when its own dep opted out', () => {
    const supplied = { [Symbol.dispose]: vi.fn() };
    const app = component('app', () => {
      const source = lazyDep(() => supplied, { dispose: false });
      return { alias: newDep(() => source()) };
    });
    screen(() => app().alias()).dispose();
    expect(supplied[Symbol.dispose]).not.toHaveBeenCalled();
  });

  test('is left to its dep after an explicit dispose option has had it', () =>
    expectLeftAlone(({ socket }) => {
      screen(newDep(() => socket(), { dispose() {} })).dispose();
      return newDep(() => socket());
    }));

  test('is still given to an explicit dispose option', () => {
    const dispose = vi.fn((value: Service) => value.use());
    const app = component('app', () => {
      const socket = rcDep(() => make('socket'));
      return { lease: newDep(() => socket(), { dispose }) };
    });
    const { value, dispose: leave } = screen(() => app().lease());
    leave();
    expect(dispose.mock.calls).toEqual([[value]]);
    expect(disposed).toEqual(['socket']);
  });
});

test('an object that each new instance of an rcDep returns again is disposed each time', () => {
  const pooled = { [Symbol.dispose]: vi.fn() };
  const app = component('app', () => ({ lease: rcDep(() => pooled) }));
  registry.create(() => app());
  screen(() => app().lease()).dispose();
  screen(() => app().lease()).dispose();
  expect(pooled[Symbol.dispose]).toHaveBeenCalledTimes(2);
});

describe('order', () => {
  test('users go before what they use, through a diamond', () => {
    const app = component('app', () => {
      const base = lazyDep(() => make('base'));
      const left = rcDep(() => make('left', base()));
      const right = newDep(() => make('right', base()));
      return { top: rcDep(() => make('top', left(), right())) };
    });
    screen(() => app().top()).dispose();
    expect(disposed).toEqual(['top', 'right', 'left', 'base']);
  });

  test('otherwise the newest goes first, whatever its kind, component or order of holding', () => {
    const item = component('item', (index: number) => ({
      dep: [lazyDep, rcDep][index % 2](() => make(`${index}`)),
    }));
    const first = screen(() => [0, 1, 2, 3, 4, 5, 6, 7, 8].map((index) => item(index).dep()));
    const second = screen(() => [4, 8, 0, 3, 7, 1, 6, 2, 5].map((index) => item(index).dep()));
    first.dispose();
    second.dispose();
    expect(disposed.join('')).toBe('876543210');
  });

  test('a value goes before its cleanups, and a dep before its component', () => {
    const app = component('app', () => {
      currentLifetime().onDispose(() => disposed.push('component'));
      return {
        dep: lazyDep(({ onDispose }) => {
          onDispose(() => disposed.push('cleanup'));
          return make('value');
        }),
      };
    });
    screen(() => app().dep()).dispose();
    expect(disposed).toEqual(['value', 'cleanup', 'component']);
  });

  test('a newDep goes before its component, though that was left while a hook built it', () => {
    const lifetime = registry.open();
    const app = component('app', () => {
      currentLifetime().onDispose(() => disposed.push('component'));
      const part = newDep(() => (lifetime.dispose(), make('part')));
      return { whole: rcDep(() => 1, { wire: () => void part() }) };
    });
    expect(codeOf(() => lifetime.run(() => app().whole()))).toBe('ENDED');
    expect(disposed).toEqual(['part', 'component']);
  });

  test("a lifetime's cleanups go before what it holds, however early they were added", () => {
    const app = component('app', () => ({ socket: rcDep(() => make('socket')) }));
    screen(({ onDispose }) => {
      onDispose(() => disposed.push('cleanup'));
      app().socket();
    }).dispose();
    expect(disposed).toEqual(['cleanup', 'socket']);
  });
});

describe('an async disposer', () => {
  const storage = () =>
    component('app', () => {
      const connection = rcDep(() => makeSlow('connection'));
      return {
        connection,
        repo: rcDep(() => makeSlow('repo', connection())),
        cache: newDep(() => makeSlow('cache', connection())),
        clock: rcDep(() => make('clock')),
      };
    });

  test('finishes before what it used begins to end, and the promise covers both', async () => {
    const app = storage();
    const { value, dispose } = screen(() => [app().connection(), app().repo()]);
    const closing = dispose();
    await settle();
    expect(disposed).toEqual(['repo']);
    value[1].finish();
    expect(await isPending(closing)).toBe(true);
    expect(disposed).toEqual(['repo', 'connection']);
    value[0].finish();
    await expect(closing).resolves.toBeUndefined();
  });

  test('holds up nothing that it does not use', () => {
    const app = storage();
    screen(() => [app().clock(), app().repo(), app().cache()]).dispose();
    expect(disposed).toEqual(['cache', 'repo', 'clock']);
  });

  test('is waited for when another lifetime was the last holder of what it used', async () => {
    const app = storage();
    const [user, last] = [screen(() => app().repo()), screen(() => app().connection())];
    last.value.finish();
    user.dispose();
    const closing = last.dispose();
    expect(await isPending(closing)).toBe(true);
    expect(disposed).toEqual(['repo']);
    user.value.finish();
    await closing;
    expect(disposed).toEqual(['repo', 'connection']);
  });

  test('is waited for by a second dispose, and by that of the registry', async () => {
    const app = storage();
    const { value, dispose } = screen(() => app().connection());
    const closings = [dispose(), dispose(), registry.dispose()];
    expect(await Promise.all(closings.map(isPending))).toEqual([true, true, true]);
    value.finish();
    await Promise.all(closings);
    expect(await isPending(dispose())).toBe(false);
  });

  test('may be any thenable, and finishes before the cleanups of its lifetime', async () => {
    const flushed = deferred();
    const cleanup = deferred();
    const onEnd = vi.fn(() => cleanup.promise);
    const app = component('app', () => ({
      dep: rcDep(({ onDispose }) => onDispose(onEnd), {
        dispose: () => ({ then: flushed.promise.then.bind(flushed.promise) }),
      }),
    }));
    const closing = screen(() => app().dep()).dispose();
    await settle();
    expect(onEnd).not.toHaveBeenCalled();
    flushed.resolve();
    expect(await isPending(closing)).toBe(true);
    expect(onEnd).toHaveBeenCalledTimes(1);
    cleanup.resolve();
    await closing;
  });

  test.each([true, false])(
    'does not touch the instance built while it ran (component held: %s)',
    async (held) => {
      const app = storage();
      if (held) registry.create(() => app());
      const old = screen(() => [app().connection(), app().repo()]);
      const closing = old.dispose();
      const fresh = screen(() => [app().connection(), app().repo()]);
      expect(built()).toEqual(['connection', 'repo', 'connection', 'repo']);
      for (const service of old.value) service.finish();
      await closing;
      const again = screen(() => [app().connection(), app().repo()]);
      expect(again.value.map((service, at) => service === fresh.value[at])).toEqual([true, true]);
      expect(alive()).toEqual(['connection', 'repo']);
      expect(built()).toHaveLength(4);
    },
  );
});

describe('a disposer that fails', () => {
  const [first, second] = [new Error('first'), new Error('second')];

  test('goes to onError, and the others still run', async () => {
    const app = component('app', () => {
      const base = rcDep(() => make('base'));
      const rejects = rcDep(() => [base()], { dispose: () => Promise.reject(second) });
      const throws = rcDep(
        ({ onDispose }) => (onDispose(() => disposed.push('cleanup')), rejects()),
        { dispose: () => raise(first) },
      );
      return { throws };
    });
    await expect(screen(() => app().throws()).dispose()).resolves.toBeUndefined();
    expect(reported()).toEqual([first, second]);
    expect(disposed).toEqual(['cleanup', 'base']);
  });

  test('goes to console.error by default', async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    const lifetime = new DependencyRegistry().open();
    lifetime.onDispose(() => Promise.reject(second));
    lifetime.onDispose(() => raise(first));
    await lifetime.dispose();
    expect(log.mock.calls).toEqual([[first], [second]]);
  });

  test('stops nothing and is not lost when onError throws too', async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    const lifetime = new DependencyRegistry(undefined, { onError: () => raise(second) }).open();
    lifetime.onDispose(() => disposed.push('last'));
    lifetime.onDispose(() => Promise.reject(first));
    lifetime.onDispose(() => raise(first));
    await lifetime.dispose();
    expect(disposed).toEqual(['last']);
    expect(log.mock.calls.map((logged) => new Set(logged))).toEqual(
      Array(2).fill(new Set([first, second])),
    );
  });
});

describe('a disposer', () => {
  test('runs with no current lifetime, even in the midst of an injection', () => {
    const codes: unknown[] = [];
    const probe = () => codes.push(codeOf(currentLifetime));
    const app = component('app', () => ({
      dep: rcDep(
        ({ onDispose, signal }) => (onDispose(probe), signal.addEventListener('abort', probe)),
        { dispose: probe },
      ),
    }));
    const { dispose } = screen(() => app().dep());
    screen((lifetime) => {
      dispose();
      expect(currentLifetime()).toBe(lifetime);
    });
    expect(codes).toEqual(Array(3).fill('NO_LIFETIME'));
  });

  test('may read a lazyDep that is still alive, though their component is ending', () => {
    const app = component('app', () => {
      const log = lazyDep(() => make('log'));
      const user = rcDep(() => 1, { dispose: () => disposed.push(`told ${log().use().name}`) });
      return { log, user };
    });
    screen(() => [app().log(), app().user()]).dispose();
    expect(disposed).toEqual(['told log', 'log']);
  });

  test('may not read a lazyDep that is disposed, or build one in a component that ends', () => {
    const codes: unknown[] = [];
    const app = component('app', () => {
      const [gone, unread] = ['gone', 'unread'].map((name) => lazyDep(() => make(name)));
      const user = rcDep(() => 1, { dispose: () => codes.push(codeOf(gone), codeOf(unread)) });
      return { gone, user };
    });
    screen(() => [app().user(), app().gone()]).dispose();
    expect(codes).toEqual(['ENDED', 'ENDED']);
    expect(built()).toEqual(['gone']);
  });

  test.each(['lifetime', 'registry'])('may dispose and await its own %s', async (target) => {
    const app = component('app', () => {
      const socket = rcDep(() => make('socket'));
      const dispose = () => (target === 'registry' ? registry : lifetime).dispose();
      return { repo: rcDep(() => [socket()], { dispose }) };
    });
    const { lifetime } = screen(() => app().repo());
    await lifetime.dispose();
    expect(disposed).toEqual(['socket']);
  });

  test('may dispose another lifetime, and wait for it', async () => {
    const app = component('app', () => ({ slow: newDep(() => makeSlow('slow')) }));
    registry.create(() => app());
    const other = screen(() => app().slow());
    const closing = screen(({ onDispose }) => onDispose(other.dispose)).dispose();
    expect(disposed).toEqual(['slow']);
    expect(await isPending(closing)).toBe(true);
    other.value.finish();
    await closing;
  });

  test('may dispose the other holder of what it uses, which then closes after it', async () => {
    const app = component('app', () => {
      const socket = rcDep(() => make('socket'));
      const dispose = async (repo: Service) => (await other.dispose(), repo.close());
      return { socket, repo: rcDep(() => new Service('repo', [socket()]), { dispose }) };
    });
    const other = screen(() => app().socket());
    await screen(() => app().repo()).dispose();
    await other.dispose();
    expect(disposed).toEqual(['repo', 'socket']);
  });

  test('may inject the dep that is ending, and gets a new one', () => {
    const app = component('app', () => ({ socket: rcDep(() => make('socket')) }));
    let fresh: Service | undefined;
    const old = screen(({ onDispose }) => {
      onDispose(() => (fresh = screen(() => app().socket()).value));
      return app().socket();
    });
    old.dispose();
    expect([old.value.open, fresh?.open]).toEqual([false, true]);
    expect(screen(() => app().socket()).value).toBe(fresh);
  });
});

test('the signal of a dep does not abort while a user of it is still closing', async () => {
  let flushed;
  const app = component('app', () => {
    const socket = rcDep(({ signal }) => ({ signal }));
    const dispose = () => new Promise((resolve) => (flushed = resolve));
    return { repo: rcDep(() => ({ socket: socket() }), { dispose }) };
  });
  const { value, dispose } = screen(() => app().repo());
  const closed = dispose();
  expect(value.socket.signal.aborted).toBe(false);
  flushed();
  await closed;
  expect(value.socket.signal.aborted).toBe(true);
});
