import { Injector, Scope, type Lifetime } from '@ninelives/api';
import { currentLifetime, DependencyRegistry, invalidate, keyedDep } from '@ninelives/core';
import { lazyDep, newDep, rcDep } from '@ninelives/core';
import { inspect } from '@ninelives/core/inspect';
import { describe, expect, test, vi } from 'vitest';
import { codeOf, component, deferred, inject, raise, registry } from './harness.js';
import { reported, screen, settle, thrownBy } from './harness.js';
import { alive, built, disposed, make, makeSlow } from './ledger.js';

const failure = new Error('failure');
const shared = Object.entries({ lazyDep, rcDep });

/** A screen that counts its `onStale` calls. */
function watching<T>(select: (lifetime: Lifetime) => T, onStale = vi.fn()) {
  const lifetime = registry.open('screen', { onStale });
  return { lifetime, onStale, value: inject(lifetime, select), dispose: lifetime.dispose };
}

const keep = <T>(wrapper: () => T) => screen(() => wrapper()).value;

describe.each(shared)('an invalidated %s', (_, kind) => {
  const declare = (options = {}) =>
    keep(
      component('app', () => {
        const socket = kind(() => make('socket'), options);
        const repo = kind(() => make('repo', socket()), options);
        const model = newDep(() => make('model', repo()));
        return { socket, repo, model, clock: kind(() => make('clock')) };
      }),
    );

  test('is built anew at the next read, and not before', () => {
    const app = declare();
    const old = screen(app.socket);
    invalidate(app.socket);
    expect(built()).toEqual(['socket']);
    const fresh = screen(app.socket);
    expect(fresh.value).not.toBe(old.value);
    old.dispose();
    expect(screen(app.socket).value).toBe(fresh.value);
  });

  test('ends with its last holder, after what was built from it', () => {
    const app = declare();
    const [first, second] = [screen(app.model), screen(app.socket)];
    invalidate(app.socket);
    second.dispose();
    expect(disposed).toEqual([]);
    first.dispose();
    expect(disposed).toEqual(['model', 'repo', 'socket']);
  });

  test('takes along what was built from it, and nothing else', () => {
    const app = declare();
    const { value: old } = screen(() => [app.socket(), app.repo(), app.clock()]);
    invalidate(app.repo);
    const same = () =>
      screen(() => [app.socket(), app.repo(), app.clock()]).value.map((it, at) => it === old[at]);
    expect(same()).toEqual([true, false, true]);
    invalidate(app.socket);
    expect(same()).toEqual([false, false, true]);
    expect(built().filter((name) => name === 'repo')).toHaveLength(3);
  });

  test('is kept by no keepAlive period or component', () => {
    vi.useFakeTimers();
    const app = declare({ keepAlive: 100 });
    screen(app.repo).dispose();
    invalidate(app.socket);
    expect([disposed, vi.getTimerCount()]).toEqual([['repo', 'socket'], 0]);

    const held = screen(app.repo);
    invalidate(app.socket);
    held.dispose();
    expect([alive(), vi.getTimerCount()]).toEqual([[], 0]);
  });

  test('is left alone if it is not alive, or is stale already', () => {
    let own!: Lifetime;
    const app = keep(component('app', () => ({ dep: kind((it) => ((own ??= it), make('dep'))) })));
    invalidate(app.dep);
    expect(built()).toEqual([]);
    const old = watching(app.dep);
    invalidate(own);
    const fresh = watching(app.dep);
    invalidate(own);
    old.dispose();
    invalidate(own);
    expect([old.onStale.mock.calls, fresh.onStale.mock.calls]).toEqual([[[]], []]);
    expect(screen(app.dep).value).toBe(fresh.value);
  });

  test('in mid-flight is not shared further, and is aborted when its holder leaves', async () => {
    const requests: (ReturnType<typeof deferred<void>> & { signal: AbortSignal })[] = [];
    const load = async ({ signal }: Lifetime) => {
      requests.push({ ...deferred(), signal });
      await requests.at(-1)!.promise;
      return make('history');
    };
    const app = keep(component('app', () => ({ history: kind(load) })));
    const old = watching(app.history);
    invalidate(app.history);
    const fresh = screen(app.history);
    expect([old.onStale.mock.calls.length, requests[0].signal.aborted]).toEqual([1, false]);
    const closing = old.dispose();
    expect(requests.map(({ signal }) => signal.aborted)).toEqual([true, false]);
    for (const { resolve } of requests) resolve();
    await closing;
    expect([(await old.value).open, (await fresh.value).open]).toEqual([false, true]);
    expect(screen(app.history).value).toBe(fresh.value);
  });

  test('makes stale what is still being built from it, and tells its reader afterwards', () => {
    const log: string[] = [];
    let first = true;
    const app = keep(
      component('app', () => {
        const socket = kind(() => make('socket'));
        const repo = kind(() => {
          const used = socket();
          if (first) invalidate(socket);
          first = false;
          return make('repo', used);
        });
        return { page: kind(() => (repo(), log.push('page built'), make('page'))) };
      }),
    );
    const old = watching(
      () => (app.page(), log.push('read returned')),
      vi.fn(() => void log.push('told')),
    );
    expect(log).toEqual(['page built', 'told', 'read returned']);
    screen(app.page);
    old.dispose();
    expect([disposed, alive()]).toEqual([
      ['page', 'repo', 'socket'],
      ['socket', 'repo', 'page'],
    ]);
  });

  test('takes its whole ring along', () => {
    const app = keep(
      component('app', () => {
        const a = kind(() => make('a'), { wire: () => void b() });
        const b = kind(() => make('b', a()));
        return { a, b };
      }),
    );
    const old = watching(app.a);
    invalidate(app.b);
    expect(screen(app.a).value).not.toBe(old.value);
    old.dispose();
    expect([old.onStale.mock.calls.length, disposed]).toEqual([1, ['b', 'a']]);
  });
});

describe('a stale component', () => {
  const declare = (options = {}) => {
    const app = component('app', () => ({ token: lazyDep(() => make('token')) }));
    const build = (id: string | undefined) => {
      const token = app().token();
      const cache = lazyDep(() => make(`cache ${id}`, token));
      return {
        own: currentLifetime(),
        cache,
        index: lazyDep(() => make(`index ${id}`, cache())),
        feed: rcDep(() => make(`feed ${id}`), { keepAlive: Infinity }),
      };
    };
    return { app: keep(app), room: component('room', build, options) };
  };

  test.each([
    ['its key', ({ room }) => invalidate(room, 'a'), [false, true]],
    ['its lifetime', (_, a) => invalidate(a.own), [false, true]],
    ['its wrapper', ({ room }) => invalidate(room), [false, false]],
    ['what its builder read', ({ app }) => invalidate(app.token), [false, false]],
    ['another key', ({ room }) => invalidate(room, 'c'), [true, true]],
    ['the key undefined', ({ room }) => invalidate(room, undefined), [true, true]],
    ['one of its deps', (_, a) => invalidate(a.cache), [true, true]],
  ])('is or is not the result of invalidating %s', (_, act, expected) => {
    const wiring = declare();
    const read = () =>
      screen(() => [...'ab'].map((id) => (wiring.room(id).cache(), wiring.room(id))));
    const old = read().value;
    act(wiring, old[0]);
    expect(read().value.map((room, at) => room === old[at])).toEqual(expected);
  });

  test('is found by an equal key, by the key option, and by the key undefined', () => {
    const plot = component('plot', (at?: { x: number; label?: string }) => ({ at }), {
      key: (at?: { x: number }) => at && { x: at.x },
    });
    const [point, none] = [watching(() => plot({ x: 1 })), watching(() => plot(undefined))];
    invalidate(plot, { x: 1, label: 'other' });
    expect([point.onStale.mock.calls.length, none.onStale.mock.calls.length]).toEqual([1, 0]);
    invalidate(plot, undefined);
    expect([point.onStale.mock.calls.length, none.onStale.mock.calls.length]).toEqual([1, 1]);
  });

  test('goes on serving its holders, with the instances that it had', () => {
    const { room } = declare();
    const { value: a, lifetime, dispose } = screen(() => room('a'));
    const [cache, index] = [a.cache(), a.index()];
    invalidate(room, 'a');
    invalidate(a.cache);
    expect([a.cache() === cache, a.index() === index]).toEqual([true, true]);
    expect(inject(lifetime, a.feed).open).toBe(true);
    dispose();
    expect(alive()).toEqual(['token']);
  });

  test('passes staleness on through its deps, to those who hold only them', () => {
    const { room } = declare();
    const keeper = screen(() => room('a'));
    const view = component('view', () => ({ list: rcDep(() => [keeper.value.feed()]) }));
    const old = watching(() => view().list());
    invalidate(room, 'a');
    expect(old.onStale).toHaveBeenCalledOnce();
    expect(screen(() => view().list()).value).not.toBe(old.value);
  });

  test('does not come back during its keepAlive period, or that of its deps', () => {
    const { room } = declare({ keepAlive: Infinity, maxIdle: 1 });
    screen(() => [room('a').cache(), room('b').feed()]).dispose();
    invalidate(room);
    expect(alive()).toEqual(['token']);
    screen(() => room('c').cache()).dispose();
    expect(alive()).toEqual(['token', 'cache c']);
  });

  test('gives a new instance of the very dep that was invalidated', () => {
    const app = component('app', () => {
      const socket = lazyDep(() => make('socket'));
      return { socket, first: socket() };
    });
    const old = keep(app);
    invalidate(old.socket);
    expect(old.socket()).not.toBe(old.first);
    expect(keep(app)).not.toBe(old);
  });
});

describe.each(shared)('a keyedDep over %s', (_, kind) => {
  const changed = (item: (key: string) => unknown, act: () => void) => {
    const old = screen(() => [...'ab'].map(item)).value;
    act();
    return screen(() => [...'ab'].map(item)).value.map((value, at) => value !== old[at]);
  };

  test('is invalidated for one key, or for all', () => {
    const define = vi.fn((id: string) => kind(() => make(id)));
    const { item } = keep(component('app', () => ({ item: keyedDep(define) })));
    invalidate(item, 'c');
    expect(define).not.toHaveBeenCalled();
    expect(changed(item, () => invalidate(item, 'b'))).toEqual([false, true]);
    expect(changed(item, () => invalidate(item))).toEqual([true, true]);
  });

  test('is invalidated when it only chooses among other deps', () => {
    const { item, a } = keep(
      component('app', () => {
        const deps = { a: kind(() => make('a')), b: kind(() => make('b')) };
        return { ...deps, item: keyedDep((id: string) => deps[id]) };
      }),
    );
    screen(a);
    expect(changed(item, () => invalidate(item, 'a'))).toEqual([true, false]);
    expect(changed(item, () => invalidate(item))).toEqual([true, true]);
  });
});

describe('a disposer that reads a lazyDep', () => {
  test.each([
    ['a plain one', (define) => define()],
    ['a keyed one', (define) => keyedDep(define).bind(null, 'key')],
  ])('gets the instance that its owner held: %s', (_, wrap) => {
    const seen: unknown[] = [];
    let own!: Lifetime;
    const app = keep(
      component('app', () => {
        const db = wrap(() => lazyDep((lifetime) => ((own = lifetime), make('db'))));
        const other = lazyDep(() => make('other'));
        const repo = rcDep(() => db(), { dispose: () => seen.push(db(), other().name) });
        return { db, repo };
      }),
    );
    const old = screen(app.repo);
    invalidate(own);
    const fresh = screen(app.repo);
    old.dispose();
    fresh.dispose();
    expect(seen.map((it) => [old.value, fresh.value, 'other'].indexOf(it))).toEqual([0, 2, 1, 2]);
  });
});

test('a disposer gets the stale value of the very key and dep that it asks for, and no rcDep', () => {
  const seen: unknown[] = [];
  const app = keep(
    component('app', () => {
      const [left, right] = ['left', 'right'].map((side) =>
        keyedDep((id: number) => lazyDep(() => make(side + id))),
      );
      const plain = lazyDep(() => make('plain'));
      const counted = keyedDep(() => rcDep(() => 1));
      const read = () => [plain(), left(1), left(2), right(1), right(2)];
      const dispose = () =>
        seen.push(
          read(),
          codeOf(() => counted(1)),
        );
      return { left, right, plain, counted, repo: rcDep(() => (counted(1), read()), { dispose }) };
    }),
  );
  const { value, dispose } = screen(app.repo);
  for (const dep of [app.left, app.right, app.plain, app.counted]) invalidate(dep);
  dispose();
  expect([seen, built().length]).toEqual([[value, 'NO_LIFETIME'], 5]);
});

test("a keyedDep's define is not run for an invalidation once nothing is borrowed", () => {
  const define = vi.fn();
  const app = component('app', () => {
    const socket = rcDep(() => make('socket'));
    return { socket, item: keyedDep(define.mockReturnValue(socket)) };
  });
  const { socket, item } = keep(app);
  screen(() => [socket(), item(1)]).dispose();
  invalidate(item, 1);
  expect(define).toHaveBeenCalledOnce();
});

test('what has ended, and has yet to close, is left alone', () => {
  const app = keep(
    component('app', () => {
      const socket = rcDep(() => make('socket'));
      return { socket, repo: rcDep(() => makeSlow('repo', socket())) };
    }),
  );
  screen(app.repo).dispose();
  invalidate(app.socket);
  expect(inspect(registry).nodes.filter(({ stale }) => stale)).toEqual([]);
});

test('an opened lifetime may be told any number of times in a row', () => {
  const { tick } = keep(component('app', () => ({ tick: rcDep(() => 1) })));
  const { lifetime, onStale } = watching(tick);
  for (let times = 0; times < 10_001; times++) {
    invalidate(tick);
    lifetime.run(tick);
  }
  expect(onStale).toHaveBeenCalledTimes(10_001);
}, 60_000);

describe('onStale', () => {
  const declare = () =>
    keep(
      component('app', () => {
        const socket = rcDep(() => make('socket'));
        return { socket, repo: rcDep(() => make('repo', socket())), clock: rcDep(() => 1) };
      }),
    );

  test('is called once for each invalidation that marks something held, and for no other', () => {
    const app = declare();
    const [both, neither] = [
      watching(() => [app.repo(), app.socket(), app.clock()]),
      watching(() => {}),
    ];
    invalidate(app.socket);
    expect(both.onStale).toHaveBeenCalledTimes(1);
    invalidate(app.clock);
    expect(both.onStale).toHaveBeenCalledTimes(2);
    expect(neither.onStale).not.toHaveBeenCalled();
  });

  test('is called when all is marked, with no lifetime current, and may inject again', () => {
    const app = declare();
    let fresh;
    const onStale = vi.fn(() => {
      expect(codeOf(currentLifetime)).toBe('NO_LIFETIME');
      fresh = screen(app.repo).value;
    });
    watching(app.socket, onStale);
    const old = screen(app.repo).value;
    screen(() => invalidate(app.socket));
    expect([fresh === old, fresh.uses[0] === old.uses[0]]).toEqual([false, false]);
  });

  test('is not called for a parent, or for a lifetime that has ended meanwhile', () => {
    const app = declare();
    const parent = watching(() => {});
    const child = vi.fn();
    inject(parent.lifetime.open('child', { onStale: child }), app.socket);
    const rivals = [0, 1].map((at) =>
      watching(
        app.socket,
        vi.fn(() => void rivals[1 - at].dispose()),
      ),
    );
    invalidate(app.socket);
    expect([parent.onStale.mock.calls, child.mock.calls]).toEqual([[], [[]]]);
    expect(rivals.flatMap(({ onStale }) => onStale.mock.calls)).toHaveLength(1);
  });

  test('fails to onError, and the others are still told', async () => {
    const app = declare();
    watching(
      app.socket,
      vi.fn(() => raise(failure)),
    );
    watching(
      app.socket,
      vi.fn(() => Promise.reject(failure)),
    );
    const last = watching(app.socket);
    invalidate(app.socket);
    await settle();
    expect([reported(), last.onStale.mock.calls]).toEqual([[failure, failure], [[]]]);
  });

  test("reaches a child registry's lifetimes, and fails to that registry", () => {
    const app = declare();
    const onError = vi.fn();
    const child = new DependencyRegistry(undefined, { parent: registry, onError });
    inject(child.open('inner', { onStale: () => raise(failure) }), app.repo);
    invalidate(app.socket);
    expect(onError.mock.calls).toEqual([[failure, { path: ['inner'] }]]);
  });

  test('is called when a read that invalidated then fails', () => {
    const app = declare();
    const other = watching(app.socket);
    const broken = component('broken', () => (invalidate(app.socket), raise(failure)));
    expect(thrownBy(() => screen(() => broken()))).toBe(failure);
    expect(other.onStale).toHaveBeenCalledOnce();
  });

  test('is called for what a disposer invalidates', async () => {
    const app = declare();
    const other = watching(app.socket);
    await screen(
      ({ onDispose }) => (app.socket(), onDispose(() => invalidate(app.socket))),
    ).dispose();
    expect([other.onStale.mock.calls.length, disposed]).toEqual([1, []]);
  });
});

describe('an eager dep', () => {
  const declare = (factory: (lifetime: Lifetime) => unknown) =>
    screen(() =>
      component('app', () => {
        const token = lazyDep(() => make('token'));
        const sync = lazyDep((lifetime) => (token(), factory(lifetime)), { eager: true });
        return { token, sync, own: currentLifetime() };
      })(),
    );

  test('is rebuilt at once, when the old one has ended', () => {
    const { value: app } = declare(() => make(`sync after ${disposed.length}`));
    invalidate(app.token);
    expect(alive()).toEqual(['token', 'sync after 2']);
  });

  test('is not rebuilt in a component that is stale', () => {
    const { value: app } = declare(() => make('sync'));
    invalidate(app.own);
    expect(built()).toEqual(['token', 'sync']);
  });

  test.each([
    ['throws', () => raise(failure)],
    ['rejects', () => Promise.reject(failure)],
  ])('whose rebuild %s fails to onError, and is tried at the next read', async (_, fail) => {
    const factory = vi.fn<() => unknown>(() => 'up');
    const { value: app } = declare(factory);
    factory.mockImplementationOnce(fail);
    invalidate(app.sync);
    await settle();
    expect([reported(), app.sync()]).toEqual([[failure], 'up']);
  });

  test('whose rebuild is given up in mid-flight has not failed', async () => {
    const { value: app, dispose } = declare(
      ({ signal }) => new Promise((_, reject) => signal.addEventListener('abort', reject)),
    );
    invalidate(app.sync);
    invalidate(app.sync);
    await dispose();
    await settle();
    expect(reported()).toEqual([]);
  });

  test('that its builder read is not rebuilt in the component that it makes stale', () => {
    const { sync } = keep(
      component('app', () => {
        const sync = lazyDep(() => make('sync'), { eager: true });
        return { sync, first: sync() };
      }),
    );
    invalidate(sync);
    expect(built()).toEqual(['sync']);
  });

  test('that is defined after its component was built is only lazy', () => {
    const define = (id: string) => lazyDep(() => make(id), { eager: true });
    const { item } = keep(component('app', () => ({ item: keyedDep(define) })));
    item('a');
    invalidate(item);
    expect([built(), alive()]).toEqual([['a'], []]);
  });

  test('with a twin, that both invalidate without end, is reported once for each', () => {
    let looping = false;
    const { token } = keep(
      component('app', () => {
        const token = lazyDep(() => 1);
        const twin = () => lazyDep(() => (token(), looping && invalidate(token)), { eager: true });
        return { token, twins: [twin(), twin()] };
      }),
    );
    looping = true;
    invalidate(token);
    expect(reported().map(({ message }) => message.split('\n')[0])).toEqual(
      Array(2).fill('TOO_DEEP: invalidations set each other off'),
    );
    const later = watching(token);
    invalidate(token);
    expect(later.onStale).toHaveBeenCalledOnce();
  });

  test('is not awaited if its value is only a thenable', () => {
    const then = vi.fn();
    const { value: app } = declare(() => ({ then }));
    invalidate(app.sync);
    return settle().then(() => expect(then).not.toHaveBeenCalled());
  });

  test('that invalidates what it reads, without end, is TOO_DEEP', () => {
    let looping = false;
    const { value: app } = declare(() => looping && invalidate(app.token));
    looping = true;
    invalidate(app.sync);
    expect(reported()).toMatchObject([
      { code: 'TOO_DEEP', message: expect.stringContaining('invalidations') },
    ]);
  });

  test('that keeps being rebuilt does not keep its idle component for good', () => {
    vi.useFakeTimers();
    const build = () => {
      const http = lazyDep(() => make('http'));
      return { poll: lazyDep(() => make('poll', http()), { eager: true }) };
    };
    const app = component('app', build, { keepAlive: 100 });
    const { value, dispose } = screen(() => app());
    dispose();
    for (let times = 0; times < 3; times++) {
      vi.advanceTimersByTime(30);
      invalidate(value.poll);
    }
    expect(alive()).toEqual(['http', 'poll']);
    vi.advanceTimersByTime(10);
    expect(alive()).toEqual([]);
  });
});

describe('a factory that subscribes to a store in order to invalidate itself', () => {
  const User = new Scope('user');
  const keepers = {
    'an eager dep': (token) =>
      screen(() => component('sync', () => lazyDep(token, { eager: true }))()),
    create: (token) => registry.create(token),
    'an eager delegate': (token) => {
      User.open(registry.register(new Injector('sync'), token, { scope: User, eager: true }));
    },
  };

  test.each(Object.entries(keepers))(
    'does not freeze the page under %s',
    async (_, keepBuilt) => {
      const listeners = new Set<() => void>();
      const { token } = keep(
        component('app', () => {
          const token = lazyDep(({ onDispose }) => {
            const listener = () => invalidate(token);
            listeners.add(listener);
            onDispose(() => listeners.delete(listener));
          });
          return { token };
        }),
      );
      keepBuilt(token);
      for (const round of [1, 2]) {
        const [old] = listeners;
        listeners.forEach((listener) => listener());
        await settle();
        expect(reported(), `round ${round}`).toMatchObject([
          { code: 'TOO_DEEP', message: expect.stringContaining('10000 times') },
        ]);
        expect([listeners.size, listeners.has(old)]).toEqual([1, false]);
      }
    },
    60_000,
  );
});

describe('create', () => {
  const declare = (socket = () => make('socket')) =>
    component('app', () => ({ http: rcDep(() => make('http')), socket: rcDep(socket) }));

  test('selects again before it lets go, each time, and no other create does', () => {
    const app = declare();
    const other = vi.fn(() => app());
    registry.create(other);
    const { socket } = registry.create(() => (app().http(), app().socket(), app()));
    invalidate(socket);
    invalidate(socket);
    expect([disposed, alive()]).toEqual([
      ['socket', 'socket'],
      ['http', 'socket'],
    ]);
    expect(other).toHaveBeenCalledOnce();
  });

  test('keeps its place in the order of disposal', () => {
    const app = declare();
    const { socket } = registry.create(() => (app().socket(), app()));
    registry.create(() => app().http());
    screen(({ onDispose }) => onDispose(() => disposed.push('screen')));
    invalidate(socket);
    disposed.length = 0;
    registry.dispose();
    expect(disposed).toEqual(['screen', 'socket', 'http']);
  });

  test('that fails the second time goes to onError, and keeps what is not stale', () => {
    const factory = vi.fn(() => make('socket'));
    const app = declare(factory);
    const { socket, http } = registry.create(() => (app().http(), app().socket(), app()));
    factory.mockImplementationOnce(() => raise(failure));
    invalidate(socket);
    expect([reported(), alive()]).toEqual([[failure], ['http']]);
    invalidate(http);
    expect(alive()).toEqual(['http', 'socket']);
  });

  test('whose second selection rejects goes to onError', async () => {
    const load = vi.fn(async () => 1);
    const app = component('app', () => ({ user: rcDep(load) }));
    await registry.create(() => app().user());
    load.mockRejectedValueOnce(failure);
    invalidate(app);
    await settle();
    expect(reported()).toEqual([failure]);
  });

  test('that invalidates what it has just read selects once more, and only once', () => {
    const app = declare();
    let stale = 2;
    const select = vi.fn(() => {
      app().socket();
      if (stale-- > 0) invalidate(app);
    });
    registry.create(select);
    expect([select.mock.calls.length, alive()]).toEqual([3, ['socket']]);
    invalidate(app);
    expect(select).toHaveBeenCalledTimes(4);
  });
});

describe('a delegate whose make read it', () => {
  const Api = new Injector<{ token: { open: boolean } }>('api');
  const use = (lifetime: Lifetime) => Api.injectWith(lifetime, (api) => api);
  function declare() {
    const app = keep(component('app', () => ({ token: rcDep(() => makeSlow('token')) })));
    registry.register(Api, () => ({ token: app.token() }));
    return app;
  }

  test('is made anew at the next use, and its injections are told and keep the old', () => {
    const app = declare();
    const [first, second] = [watching(use), watching(use)];
    invalidate(app.token);
    expect([first.onStale.mock.calls, second.onStale.mock.calls, built()]).toEqual([
      [[]],
      [[]],
      ['token'],
    ]);
    expect(watching(use).value).not.toBe(first.value);
    first.dispose();
    expect(first.value.token.open).toBe(true);
    second.dispose();
    expect(first.value.token.open).toBe(false);
  });

  test('makes stale the deps that injected it', () => {
    const app = declare();
    const page = component('page', () => ({ client: rcDep((lifetime) => [use(lifetime)]) }));
    const old = screen(() => page().client()).value;
    invalidate(app.token);
    expect(screen(() => page().client()).value[0]).not.toBe(old[0]);
  });

  test('lets go at once if no injection is left, or if that one failed', () => {
    const app = declare();
    const failed = watching(() => {});
    thrownBy(() => Api.injectWith(failed.lifetime, () => raise(failure)));
    invalidate(app.token);
    expect([disposed, failed.onStale.mock.calls]).toEqual([['token'], []]);
  });
});

test.each<[string, string, (app) => unknown]>([
  ['a newDep', 'newDep', (app) => invalidate(app.model)],
  ["a newDep's lifetime", 'newDep', (app) => invalidate(screen(app.model).value as Lifetime)],
  ['an opened lifetime', 'lifetime', () => invalidate(registry.open())],
  ["create's lifetime", 'lifetime', () => invalidate(registry.create(currentLifetime))],
  ['another function', 'a dep', () => invalidate(() => {})],
  ['undefined', 'a dep', () => invalidate(undefined as never)],
  ['a dep with a key', 'key', (app) => invalidate(app.http, 1)],
])('%s is BAD_ARGUMENT', (_, cause, work) => {
  const app = keep(
    component('app', () => ({ model: newDep((own) => own), http: lazyDep(() => 1) })),
  );
  expect(thrownBy(() => work(app)).message).toMatch(new RegExp(`^BAD_ARGUMENT: .*${cause}`));
});
