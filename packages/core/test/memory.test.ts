// These tests keep no ledger, since a ledger holds on to what it records.
import { Injector, Scope } from '@ninelives/api';
import {
  construct,
  currentLifetime,
  DependencyRegistry,
  invalidate,
  keyedDep,
  lazyDep,
  newDep,
  override,
  rcDep,
  refresh,
} from '@ninelives/core';
import { describe, expect, test } from 'vitest';
import {
  component,
  inject,
  OpenProvider,
  raise,
  registry,
  screen,
  settle,
  thrownBy,
} from './harness.js';

const collect = globalThis.gc ?? raise(new Error('The memory tests need node --expose-gc.'));
const failure = new Error('failure');

class Resource {
  static open = 0;
  constructor(readonly uses?: unknown) {
    Resource.open++;
  }
  [Symbol.dispose]() {
    Resource.open--;
  }
}

/** Gives the names of the objects that `work` tracked and that survive a collection. */
async function survivorsOf(
  work: (track: <T extends object>(name: string, value: T) => T) => unknown,
) {
  const tracked: [string, WeakRef<object>][] = [];
  await work((name, value) => (tracked.push([name, new WeakRef(value)]), value));
  expect(tracked).not.toEqual([]);
  let survivors: string[] = [];
  // A WeakRef keeps its target until the end of the task, and the compiler may for a while longer.
  for (let round = 0; round < 20; round++) {
    await settle();
    collect();
    survivors = tracked.filter(([, ref]) => ref.deref()).map(([name]) => name);
    if (!survivors.length) break;
  }
  return survivors;
}

describe('while the registry lives', () => {
  /** Wrappers and deps, which an app would keep. */
  const kept: unknown[] = [];

  test('what is held is not collected', async () => {
    const survivors = await survivorsOf((track) => {
      const app = component('app', () => ({ dep: rcDep(() => track('held', new Resource())) }));
      screen(() => app().dep());
    });
    expect(survivors).toEqual(['held']);
  });

  test.each(Object.entries({ newDep, rcDep }))(
    "a %s's disposed value is collected, though its component and its ended reader are kept",
    async (_, kind) => {
      const lifetime = registry.open();
      const survivors = await survivorsOf(async (track) => {
        const app = component('app', () => ({
          sync: kind(() => track('sync', new Resource())),
          async: kind(async () => track('async', new Resource())),
          hooked: kind(() => track('hooked', new Resource()), { init() {} }),
        }));
        const deps = Object.values(registry.create(() => app()));
        kept.push(deps);
        lifetime.onDispose(track('cleanup', () => {}));
        await Promise.all(inject(lifetime, () => deps.map((read) => read())));
        await lifetime.dispose();
      });
      expect([survivors, lifetime.ended]).toEqual([[], true]);
    },
  );

  test.each([
    ['at once', {}],
    ['to make room', { keepAlive: Infinity, maxIdle: 0 }],
    ['with a timer pending', { keepAlive: 60_000, maxIdle: 0 }],
  ])('a component that ends %s is collected with its key and values', async (_, options) => {
    const survivors = await survivorsOf((track) => {
      const app = component('app', () => ({ http: lazyDep(() => new Resource()) }));
      const build = (key: object) => {
        const a = rcDep(() => track('a', new Resource(key)), { wire: () => void b() });
        const b = lazyDep(() => track('b', new Resource([a(), app().http()])));
        return track('component', { a, own: track('lifetime', currentLifetime()) });
      };
      const room = component('room', build, options);
      registry.create(() => app().http());
      kept.push(room);
      const keys = () => [new Map(), { id: 1 }, [track('nested key', new Map())]];
      screen(() => keys().map((key) => room(track('key', key)).a())).dispose();
    });
    expect(survivors).toEqual([]);
  });

  test('an original that its override took over is collected', async () => {
    const survivors = await survivorsOf((track) => {
      const app = component('app', () => ({
        db: rcDep(() => track('db', { [Symbol.dispose]() {} })),
      }));
      override(app, { db: (original) => ({ ...original() }) });
      screen(() => app().db()).dispose();
    });
    expect(survivors).toEqual([]);
  });

  test('a symbol that has been a key is collected', async () => {
    const survivors = await survivorsOf((track) => {
      const room = component('room', () => ({}));
      const symbol = (name: string) => track(name, Symbol() as never);
      kept.push(room);
      screen(() => [room(symbol('key')), room([symbol('nested')])]).dispose();
      registry.keyOf(symbol('argument'));
    });
    expect(survivors).toEqual([]);
  });

  test('a keyedDep keeps no key of a released rcDep, a newDep or a failure', async () => {
    const lifetime = registry.open();
    const survivors = await survivorsOf(async (track) => {
      const app = component('app', () => ({
        shared: keyedDep((key: object) => rcDep(() => track('value', new Resource(key)))),
        fresh: keyedDep((key: object) => newDep(() => [key])),
        throws: keyedDep((key: object) => lazyDep(() => key && raise(failure))),
        rejects: keyedDep((key: object) => rcDep(async () => key && raise(failure))),
      }));
      const { shared, fresh, throws, rejects } = registry.create(() => app());
      kept.push(shared, fresh, throws, rejects);
      screen(() => shared(track('shared', new Map()))).dispose();
      inject(lifetime, () => fresh(track('fresh', new Map())));
      inject(lifetime, () => thrownBy(() => throws(track('throws', new Map()))));
      await inject(lifetime, () => rejects(track('rejects', new Map()))).catch(() => {});
    });
    expect(survivors).toEqual([]);
  });

  test('the screen that first read a shared dep is collected before that dep', async () => {
    const app = component('app', () => ({ http: lazyDep(() => 1), socket: rcDep(() => 2) }));
    const survivors = await survivorsOf((track) => {
      const first = screen(() => [app().http(), app().socket()]);
      screen(() => app().socket());
      track('screen', first.lifetime).dispose();
    });
    expect(survivors).toEqual([]);
  });

  test('ended child lifetimes and registries are collected, though their signal is kept', async () => {
    const [parent, { signal }] = [registry.open(), new AbortController()];
    const survivors = await survivorsOf(async (track) => {
      await track('lifetime', parent.open('child', { signal })).dispose();
      const provider = track('provider', new OpenProvider());
      await track('registry', new DependencyRegistry(provider, { parent: registry })).dispose();
    });
    expect([survivors, signal.aborted, parent.ended]).toEqual([[], false, false]);
  });
});

test.each(['disposed', 'dropped'])('no module keeps a registry that was %s', async (fate) => {
  const Request = new Injector<() => unknown>('request');
  const survivors = await survivorsOf(async (track) => {
    const provider = track('provider', new OpenProvider());
    const own = track('registry', new DependencyRegistry(provider));
    const build = () => ({ user: rcDep(async () => track('user', {}), { init() {} }) });
    const session = provider.component('session', build, { keepAlive: 60_000 });
    const lifetime = own.register(Request, () => () => session().user()).open();
    await Request.injectWith(lifetime, (read) => read());
    if (fate === 'disposed') await lifetime.dispose().then(() => own.dispose());
  });
  expect(survivors).toEqual([]);
});

describe('the heap is flat', { timeout: 300_000 }, () => {
  /** Any leak costs at least a pointer a step, 8 bytes. Tables that grow once stay below that. */
  async function expectFlat(steps: number, step: (index: number) => unknown) {
    let index = 0;
    const heapAfter = async (count: number) => {
      for (const last = index + count; index < last; index++) {
        await step(index);
      }
      await settle();
      collect();
      return process.memoryUsage().heapUsed;
    };
    const warm = await heapAfter(steps / 10);
    expect(((await heapAfter(steps)) - warm) / steps).toBeLessThan(6);
  }

  class Model {
    constructor(readonly socket: Resource) {}
  }

  function chat() {
    const app = component('app', () => {
      const http = lazyDep(() => new Resource());
      const socket = rcDep(() => new Resource(http()));
      const model = newDep(construct(Model, socket));
      return {
        http,
        socket,
        model,
        page: newDep(() => [model(), app().http()]),
        row: keyedDep((id: number) => newDep(() => [id, socket()])),
        offline: rcDep(() => Promise.reject(failure)),
      };
    });
    const build = (id: unknown) => ({ repo: rcDep(() => new Resource([id, app().socket()])) });
    registry.create(() => app().socket());
    return { app, room: component('room', build), build };
  }

  test('over 1,000,000 screens, each with a key of its own', async () => {
    const { room } = chat();
    const open = Resource.open;
    await expectFlat(1_000_000, (id) => screen(() => room(id).repo()).dispose());
    expect(Resource.open).toBe(open);
  });

  test('over 1,000,000 reads by one long-lived lifetime', async () => {
    const { app, room } = chat();
    const lifetime = registry.open();
    await expectFlat(1_000_000, (index) =>
      inject(lifetime, () => {
        const { http, socket, model, page, row } = app();
        return [http(), socket(), model(), page(), row(index), room('a').repo()];
      }),
    );
  });

  test('over invalidations, with a create and a delegate that follow them', async () => {
    const { app, room } = chat();
    const Socket = new Injector('socket');
    registry.register(Socket, () => app().socket());
    const { http } = registry.create(() => app());
    const open = Resource.open;
    await expectFlat(100_000, () => {
      const { dispose } = screen((own) => [room('a').repo(), Socket.injectWith(own, () => {})]);
      invalidate(http);
      return dispose();
    });
    expect(Resource.open).toBe(open);
  });

  test('over scopes, each with a key of its own', async () => {
    const { room } = chat();
    const [Room, Repo] = [new Scope<number>('room'), new Injector('repo')];
    registry.register(Repo, (_, { key }) => room(key).repo(), { scope: Room, eager: true });
    const around = new Scope('user').open(registry);
    await expectFlat(200_000, (id) => Room.open(around, id).dispose());
  });

  test('over 100,000 refreshes, beside a holder that follows and one that never moves', async () => {
    const app = component('app', () => ({ tasks: rcDep(async () => new Resource()) }));
    const { tasks } = screen(() => app()).value;
    await screen(tasks).value;
    const follow = () => {
      const lifetime = registry.open('list', { onStale: () => (follow(), lifetime.dispose()) });
      void lifetime.run(tasks);
    };
    follow();
    await expectFlat(100_000, () => refresh(tasks));
  });

  test('over creates that read nothing', () => expectFlat(200_000, () => registry.create(() => 1)));

  test('over components with object keys that pass through maxIdle', async () => {
    const recent = component('recent', chat().build, { keepAlive: 60_000, maxIdle: 3 });
    await expectFlat(200_000, (id) => screen(() => recent({ id })).dispose());
  });

  test('over failed injections into one long-lived lifetime', async () => {
    const { room } = chat();
    const lifetime = registry.open();
    await expectFlat(200_000, (id) => {
      thrownBy(() => inject(lifetime, () => [room(id).repo(), raise(failure)]));
    });
  });

  test('over the retries of a long-lived lifetime that are all rejected', async () => {
    const { app } = chat();
    const lifetime = registry.open();
    await expectFlat(200_000, () => inject(lifetime, () => app().offline()).catch(() => {}));
  });
});
