import { Injector } from '@ninelives/api';
import {
  ComponentProvider,
  currentLifetime,
  DependencyRegistry,
  invalidate,
  keyedDep,
} from '@ninelives/core';
import { lazyDep, newDep, rcDep, refresh } from '@ninelives/core';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { codeOf, component, inject, isPending, raise, registry } from './harness.js';
import { reported, screen, settle } from './harness.js';
import { alive, built, disposed, make } from './ledger.js';
import { follow, nameOf, server } from './live.js';

const failure = new Error('500');
const pass = async (ms: number) => void (await vi.advanceTimersByTimeAsync(ms));
const depsOf = (build) => screen(() => component('app', build)()).value;

beforeEach(() => {
  vi.useFakeTimers();
  vi.spyOn(Math, 'random').mockReturnValue(0); // No pause is cut short.
});

/** Makes services called `name 1`, `name 2`, … */
function counting(name: string) {
  let count = 0;
  return (...uses) => make(`${name} ${++count}`, ...uses);
}

describe.each([lazyDep, rcDep])('an async $name', (kind) => {
  async function loaded(options?) {
    const api = server('tasks');
    const { tasks } = depsOf(() => ({ tasks: kind(api.load, options) }));
    const list = follow(tasks);
    await api.answer();
    return { api, tasks, list };
  }

  test('goes on serving everyone until its successor is ready', async () => {
    const { api, tasks, list } = await loaded();
    const done = refresh(tasks);
    const newcomer = follow(tasks);
    expect([api.open().length, list.moves, await nameOf(newcomer.value)]).toEqual([
      1,
      0,
      'tasks 1',
    ]);
    expect(await isPending(done)).toBe(true);

    await api.answer();
    expect([await done, await nameOf(list.value), list.moves]).toEqual([undefined, 'tasks 2', 1]);
    expect([newcomer.value, alive(), api.requests.length]).toEqual([list.value, ['tasks 2'], 2]);
  });

  test('has one build at a time, and calls meanwhile add one more', async () => {
    const { api, tasks, list } = await loaded();
    const [first, ...later] = [refresh(tasks), refresh(tasks), refresh(tasks)];
    expect(api.open().map(({ signal }) => signal.aborted)).toEqual([false]);
    await api.answer();
    expect([await isPending(first), await isPending(Promise.race(later))]).toEqual([false, true]);
    expect(await nameOf(list.value)).toBe('tasks 2');
    await api.answer();
    await Promise.all(later);
    expect([alive(), api.requests.length]).toEqual([['tasks 3'], 3]);
  });

  test('finishes its first load before it is refreshed', async () => {
    const api = server('tasks');
    const { tasks } = depsOf(() => ({ tasks: kind(api.load) }));
    const list = follow(tasks);
    const done = Promise.all([refresh(tasks), refresh(tasks)]);
    expect(api.requests).toHaveLength(1);
    await api.answer();
    expect([await nameOf(list.value), await isPending(done)]).toEqual(['tasks 1', true]);
    await api.answer();
    await done;
    expect([alive(), api.requests.length]).toEqual([['tasks 2'], 2]);
  });

  test('has nothing to refresh if its first load fails', async () => {
    const api = server('tasks');
    const { tasks } = depsOf(() => ({ tasks: kind(api.load) }));
    follow(tasks);
    const done = refresh(tasks);
    await api.fail(failure);
    await done;
    expect([api.requests.length, vi.getTimerCount()]).toEqual([1, 0]);
  });

  test('has its build called off by an invalidation', async () => {
    const { api, tasks, list } = await loaded();
    const stays = screen(tasks);
    const done = [refresh(tasks), refresh(tasks)];
    invalidate(tasks);
    await Promise.all(done);
    expect(api.requests.map(({ signal }) => signal.aborted)).toEqual([false, true, false]);
    await settle();
    await api.answer();
    await stays.dispose();
    expect([await nameOf(list.value), alive()]).toEqual(['tasks 3', ['tasks 3']]);
  });

  test('is invalidated instead if nothing uses it', async () => {
    const { api, tasks, list } = await loaded({ keepAlive: 1000 });
    await list.leave();
    expect(alive()).toEqual(['tasks 1']);
    await refresh(tasks);
    expect([alive(), api.requests.length, vi.getTimerCount()]).toEqual([[], 1, 0]);
  });

  test('keeps a holder that never moves on its own instance, the newest, and none between', async () => {
    const { api, tasks, list } = await loaded();
    const stays = screen(tasks);
    await list.leave();
    for (let count = 0; count < 3; count++) await Promise.all([refresh(tasks), api.answer()]);
    expect([await nameOf(stays.value), alive()]).toEqual(['tasks 1', ['tasks 1', 'tasks 4']]);
    invalidate(tasks);
    expect(alive()).toEqual(['tasks 1']);
  });

  test('keeps its successor for a holder that lets go before it reads again', async () => {
    const { api, tasks, list } = await loaded();
    let value;
    const lifetime = registry.open('view', {
      onStale() {
        void lifetime.dispose();
        value = screen(tasks).value;
      },
    });
    void lifetime.run(tasks);
    await list.leave();
    await Promise.all([refresh(tasks), api.answer()]);
    expect([await nameOf(value), alive()]).toEqual(['tasks 2', ['tasks 2']]);
  });

  describe('whose build fails', () => {
    test('stays, and is tried again after pauses that double', async () => {
      const { api, tasks, list } = await loaded();
      const done = refresh(tasks);
      await api.fail(failure);
      await expect(done).rejects.toBe(failure);
      for (const pause of [100, 200, 400]) {
        await pass(pause - 1);
        expect(api.open()).toEqual([]);
        await pass(1);
        await api.fail(failure);
      }
      expect([list.moves, reported()]).toEqual([0, Array(4).fill(failure)]);
      await pass(800);
      await api.answer();
      expect([await nameOf(list.value), vi.getTimerCount()]).toEqual(['tasks 6', 0]);
    });

    test('causes no unhandled rejection, and counts anew after a success', async () => {
      const { api, tasks } = await loaded();
      for (let outage = 0; outage < 2; outage++) {
        void refresh(tasks);
        await api.fail(failure);
        await pass(100);
        await api.answer();
      }
      expect([reported(), alive()]).toEqual([[failure, failure], ['tasks 5']]);
    });

    test('tries at once for a call during the pause, but not for one during that build', async () => {
      const { api, tasks } = await loaded();
      const [, during] = [refresh(tasks), refresh(tasks)];
      await api.fail(failure);
      expect([api.open().length, await isPending(during)]).toEqual([0, true]);
      const now = refresh(tasks);
      expect(api.open()).toHaveLength(1);
      await api.answer();
      await Promise.all([during, now]);
      expect([reported(), api.requests.length, vi.getTimerCount()]).toEqual([[failure], 3, 0]);
    });

    test('is not tried again once nothing uses it, and is then not served either', async () => {
      const { api, tasks, list } = await loaded({ keepAlive: 60_000 });
      void refresh(tasks);
      await api.fail(failure);
      await list.leave();
      await pass(100);
      expect([reported(), api.requests.length]).toEqual([[failure], 2]);
      expect([alive(), vi.getTimerCount()]).toEqual([[], 0]);
    });

    test('leaves no timer when its registry ends', async () => {
      const { api, tasks } = await loaded();
      const [, waiting] = [refresh(tasks), refresh(tasks)];
      await api.fail(failure);
      await Promise.all([registry.dispose(), waiting]);
      expect([reported(), vi.getTimerCount()]).toEqual([[failure], 0]);
    });

    test('in a hook disposes the successor, and keeps the old', async () => {
      const init = vi.fn();
      const { api, tasks, list } = await loaded({ init });
      init.mockImplementationOnce(() => raise(failure));
      const done = refresh(tasks);
      await api.answer();
      await expect(done).rejects.toBe(failure);
      expect([reported(), alive(), list.moves]).toEqual([[failure], ['tasks 1'], 0]);
    });
  });
});

test("an rcDep's build is aborted when its last holder leaves, keepAlive or not", async () => {
  const api = server('tasks');
  const { tasks } = depsOf(() => ({ tasks: rcDep(api.load, { keepAlive: 50 }) }));
  const list = follow(tasks);
  await api.answer();
  const done = refresh(tasks);
  await list.leave();
  await pass(50);
  await done;
  expect([api.requests[1].signal.aborted, alive(), vi.getTimerCount()]).toEqual([true, [], 0]);
});

test('a successor has the keepAlive period of its dep, or lasts with its component', async () => {
  const [rc, lazy] = [counting('rc'), counting('lazy')];
  const deps = depsOf(() => ({
    rc: rcDep(() => rc(), { keepAlive: 50 }),
    lazy: lazyDep(() => lazy()),
  }));
  const view = follow(() => [deps.rc(), deps.lazy()]);
  await Promise.all([refresh(deps.rc), refresh(deps.lazy)]);
  await view.leave();
  expect(alive()).toEqual(['rc 2', 'lazy 2']);
  await pass(50);
  expect(alive()).toEqual(['lazy 2']);
});

describe('a sync dep', () => {
  test('is replaced before the call returns, and built before the old one ends', () => {
    const next = counting('token');
    const seen = [];
    const { token } = depsOf(() => ({ token: rcDep(() => (seen.push(alive()), next())) }));
    const view = follow(token);
    void refresh(token);
    expect([view.value.name, alive(), seen]).toEqual(['token 2', ['token 2'], [[], ['token 1']]]);
  });

  test('that throws stays, and is tried again', async () => {
    const next = vi.fn(counting('token'));
    const { token } = depsOf(() => ({ token: rcDep(() => next()) }));
    const view = follow(token);
    next.mockImplementationOnce(() => raise(failure));
    await expect(refresh(token)).rejects.toBe(failure);
    expect([view.value.name, reported()]).toEqual(['token 1', [failure]]);
    await pass(100);
    expect(view.value.name).toBe('token 2');
  });

  test('that is refreshed inside a factory is replaced when the read returns', () => {
    const next = counting('token');
    const { token, other } = depsOf(() => {
      const token = rcDep(() => next());
      return { token, other: rcDep(() => (void refresh(token), built().length)) };
    });
    const view = follow(token);
    expect([screen(other).value, view.value.name]).toEqual([1, 'token 2']);
  });

  test('that refreshes itself by name at each build is stopped, and says so', async () => {
    const { loop } = depsOf(() => ({ loop: rcDep(() => void refresh(loop)) }));
    follow(loop);
    expect(reported().map((error) => error.code)).toEqual(['TOO_DEEP']);
  });
});

describe('what was built from a refreshed dep', () => {
  /** token → client (sync) → tasks (async) → summary (async) */
  async function chain() {
    const [tokens, clients] = [counting('token'), counting('client')];
    const [api, summaries] = [server('tasks'), server('summary')];
    const deps = depsOf(() => {
      const token = lazyDep(() => tokens());
      const client = rcDep(() => clients(token()));
      const tasks = rcDep((own) => api.load(own, client()));
      const summary = lazyDep((own) => (void tasks(), summaries.load(own)));
      return { token, client, tasks, summary };
    });
    const view = follow(deps.summary);
    await Promise.all([api.answer(), summaries.answer()]);
    return { ...deps, api, summaries, view };
  }

  test('goes stale up to the async deps, which are refreshed in turn', async () => {
    const { token, api, summaries, view } = await chain();
    const done = refresh(token);
    expect([built().slice(4), disposed]).toEqual([['token 2', 'client 2'], []]);
    expect([api.open().length, summaries.open().length]).toEqual([1, 0]);
    await api.answer();
    expect([await isPending(done), view.moves, disposed]).toEqual([true, 0, []]);
    await summaries.answer();
    await done;
    expect([view.moves, disposed]).toEqual([1, ['summary 1', 'tasks 1', 'client 1', 'token 1']]);
  });

  test('rejects the promise if its turn fails, and then waits out its pause', async () => {
    const { token, api, summaries } = await chain();
    const done = refresh(token);
    await api.fail(failure);
    await expect(done).rejects.toBe(failure);
    const again = refresh(token);
    expect([api.open(), reported()]).toEqual([[], [failure]]);
    await pass(100);
    await api.answer();
    await summaries.answer();
    await again;
    expect(alive()).toEqual(['token 3', 'client 3', 'tasks 3', 'summary 2']);
  });

  test('gets one more build if it is a successor in flight', async () => {
    const { token, api, summaries } = await chain();
    const done = [refresh(token), refresh(token)];
    await api.answer();
    await api.answer();
    while (summaries.open().length) await summaries.answer();
    await Promise.all(done);
    expect(api.requests.filter(({ signal }) => signal.aborted)).toHaveLength(2);
    expect(alive().slice(0, 3)).toEqual(['token 3', 'client 3', 'tasks 3']);
  });

  test('starts over if only its build in flight read what is invalidated', async () => {
    const { token, api, summaries } = await chain();
    const done = refresh(token);
    invalidate(token);
    await settle();
    expect(api.open()).toHaveLength(1);
    await api.answer();
    await summaries.answer();
    await done;
    expect(alive()).toEqual(['token 3', 'client 3', 'tasks 3', 'summary 2']);
  });

  test('goes stale, while it waits for its turn, with what its old dep was built from', async () => {
    const { token, client, api, view } = await chain();
    void refresh(client);
    await api.fail(failure);
    invalidate(token);
    expect([view.moves, reported(), api.open().length]).toEqual([1, [failure], 1]);
  });

  test('is not loaded for nobody', async () => {
    const { token, api, view } = await chain();
    await view.leave();
    follow(token);
    await refresh(token);
    expect([alive(), api.requests.length]).toEqual([['token 2'], 1]);
  });

  test('is built anew with its component, if the builder read it', async () => {
    const [tokens, api] = [counting('token'), server('tasks')];
    const { token } = depsOf(() => ({ token: lazyDep(() => tokens()) }));
    const user = component('user', () => {
      const own = token();
      return { tasks: lazyDep((lifetime) => api.load(lifetime, own)) };
    });
    const view = follow(() => user().tasks());
    await api.answer();
    await refresh(token);
    await api.answer();
    expect([view.moves, api.requests.length, alive()]).toEqual([1, 2, ['token 2', 'tasks 2']]);
  });

  test('is made again at once if it is eager, or read by create', async () => {
    const [tokens, pollers] = [counting('token'), counting('poller')];
    const { token } = depsOf(() => {
      const token = lazyDep(() => tokens());
      return { token, poller: lazyDep(() => pollers(token()), { eager: true }) };
    });
    const select = vi.fn(token);
    registry.create(select);
    await refresh(token);
    expect([alive(), select.mock.calls.length]).toEqual([['token 2', 'poller 2'], 2]);
  });
});

describe('a dep is in use', () => {
  test.each([
    ['by an eager dep', (tasks) => depsOf(() => lazyDep(() => void tasks(), { eager: true }))],
    ['by create', (tasks) => registry.create(tasks)],
    [
      'by a delegate',
      (tasks) => {
        const Tasks = new Injector('tasks');
        const lifetime = registry.register(Tasks, () => ({ list: tasks() })).open();
        Tasks.injectWith(lifetime, () => {});
        void lifetime.dispose();
      },
    ],
  ])('%s', async (_, use) => {
    const api = server('tasks');
    const { tasks } = depsOf(() => ({ tasks: lazyDep(api.load) }));
    void use(tasks);
    await api.answer();
    void refresh(tasks);
    expect([alive(), api.open().length]).toEqual([['tasks 1'], 1]);
  });

  test('if it is eager itself, and is then built once', async () => {
    const api = server('tasks');
    const { tasks } = depsOf(() => ({ tasks: lazyDep(api.load, { eager: true }) }));
    await api.answer();
    await Promise.all([refresh(tasks), api.answer()]);
    expect([alive(), api.requests.length]).toEqual([['tasks 2'], 2]);
  });
});

describe('in a ring', () => {
  test.each([
    ['sync', (value) => value],
    ['async', async (value) => value],
  ])('of %s deps the turns end, and nothing piles up', async (_, wrap) => {
    const { a } = depsOf(() => {
      const a = rcDep(() => wrap(make('a')), { wire: () => void b() });
      const b = rcDep(() => (void a(), wrap(make('b'))));
      return { a };
    });
    follow(a);
    for (let count = 0; count < 3; count++) {
      await settle();
      const before = built().length;
      await refresh(a);
      await settle();
      expect(alive().sort()).toEqual(['a', 'b']);
      expect(built().length - before).toBeLessThanOrEqual(5);
    }
  });
});

describe('a keyedDep', () => {
  async function rows() {
    const api = server('row');
    const { row } = depsOf(() => ({ row: keyedDep(() => rcDep(api.load)) }));
    const views = [1, 2].map((id) => follow(() => row({ id })));
    while (api.open().length) await api.answer();
    return { api, row, views };
  }

  test('is refreshed for one key', async () => {
    const { api, row, views } = await rows();
    await Promise.all([refresh(row, { id: 2 }), refresh(row, { id: 3 }), api.answer()]);
    expect([views.map(({ moves }) => moves), alive()]).toEqual([
      [0, 1],
      ['row 1', 'row 3'],
    ]);
  });

  test('is refreshed for all keys, and the promise waits for each', async () => {
    const { api, row } = await rows();
    const done = refresh(row);
    await api.answer();
    expect(await isPending(done)).toBe(true);
    await Promise.all([done, api.answer()]);
    expect(alive()).toEqual(['row 3', 'row 4']);
  });
});

describe("a factory's lifetime", () => {
  async function connected() {
    const [api, lifetimes] = [server('socket'), []];
    const { socket } = depsOf(() => ({
      socket: rcDep((own) => (lifetimes.push(own), api.load(own))),
    }));
    const view = follow(socket);
    await api.answer();
    return { api, view, lifetimes, drop: () => refresh(lifetimes.at(-1)) };
  }

  test('is refreshed at once, and then after pauses while its lives are short', async () => {
    const { api, drop } = await connected();
    await Promise.all([drop(), api.answer()]);
    for (const pause of [100, 200]) {
      const done = Promise.all([drop(), drop()]);
      await pass(pause - 1);
      expect(api.open()).toEqual([]);
      await pass(1);
      await api.answer();
      expect(api.open(), 'calls during a pause count as one').toEqual([]);
      await done;
    }
    await pass(5000);
    await Promise.all([drop(), api.answer()]);
    expect(alive()).toEqual(['socket 5']);
  });

  test('is slowed down by short lives even if refusals come between them', async () => {
    const { api, drop } = await connected();
    void drop();
    await api.fail(failure);
    await pass(100);
    await api.answer();
    void drop();
    expect([api.open(), reported()]).toEqual([[], [failure]]);
  });

  test('of a successor in flight starts it over if it is invalidated, which serves for a later call too', async () => {
    const { api, lifetimes, drop } = await connected();
    await pass(5000);
    const done = [drop(), drop()];
    invalidate(lifetimes[1]);
    await settle();
    await api.answer();
    await Promise.all(done);
    expect([alive(), api.requests.length]).toEqual([['socket 3'], 3]);
  });

  test('does nothing once its instance has been replaced, or has failed', async () => {
    const { api, lifetimes, drop } = await connected();
    await Promise.all([drop(), api.answer()]);
    await refresh(lifetimes[0]);
    await pass(5000);
    void drop();
    await api.fail(failure);
    await drop();
    expect([api.requests.length, reported()]).toEqual([3, [failure]]);
  });

  test('of a successor in flight asks for one more', async () => {
    const { api, drop } = await connected();
    await pass(5000);
    const done = [drop(), drop()];
    await api.answer();
    await api.answer();
    await Promise.all(done);
    expect(alive()).toEqual(['socket 3']);
  });

  test('fulfils a promise that waits for its pause when the dep ends', async () => {
    const { api, view, drop } = await connected();
    await Promise.all([drop(), api.answer()]);
    const done = drop();
    await Promise.all([view.leave(), done]);
    expect([api.requests.length, vi.getTimerCount()]).toEqual([2, 0]);
  });
});

test("an injection into the old instance's lifetime that asks for it, and then fails, does not call it off", async () => {
  const [api, lifetimes] = [server('tasks'), []];
  const { tasks } = depsOf(() => ({ tasks: rcDep((own) => (lifetimes.push(own), api.load(own))) }));
  follow(tasks);
  await api.answer();
  expect(() => inject(lifetimes[0], () => (void refresh(tasks), raise(failure)))).toThrow(failure);
  await api.answer();
  expect(alive()).toEqual(['tasks 2']);
});

test('a call from onError waits for the pause', async () => {
  const api = server('tasks');
  const child = new DependencyRegistry(undefined, { onError: () => void refresh(tasks) });
  const { app } = new (class extends ComponentProvider {
    app = this.componentWrapper(() => ({ tasks: rcDep(api.load) }));
  })();
  const lifetime = child.open();
  const { tasks } = lifetime.run(() => app());
  void lifetime.run(tasks);
  await api.answer();
  void refresh(tasks);
  await api.fail(failure);
  expect([api.open().length, vi.getTimerCount()]).toEqual([0, 1]);
  await child.dispose();
});

test('what is not alive is left alone, and the promise is fulfilled', async () => {
  const make = vi.fn();
  const { tasks, row } = depsOf(() => ({ tasks: rcDep(make), row: keyedDep(() => rcDep(make)) }));
  await Promise.all([refresh(tasks), refresh(row), refresh(row, 1)]);
  expect(make).not.toHaveBeenCalled();
});

test('any other target is BAD_ARGUMENT, at once', () => {
  const app = component('app', () => ({
    own: currentLifetime(),
    model: newDep((lifetime) => lifetime),
    tasks: lazyDep(() => 1),
  }));
  const lifetime = registry.open();
  const { own, model, tasks } = inject(lifetime, () => app());
  const calls = [[app], [app, 1], [own], [model], [lifetime.run(model)], [lifetime], [tasks, 1]];
  for (const args of [...calls, [() => {}], [undefined]]) {
    expect(codeOf(() => refresh(...args))).toBe('BAD_ARGUMENT');
  }
});
