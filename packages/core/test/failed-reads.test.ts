// Invalidation and refresh where a read has failed, a component has been replaced, or a load loops.
import { evict, invalidate, keyedDep, lazyDep, newDep, rcDep, refresh } from '@ninelives/core';
import { once } from 'node:events';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { component, inject, raise, registry, reported, screen, settle } from './harness.js';
import { alive, make } from './ledger.js';
import { follow, nameOf, server } from './live.js';

const failure = new Error('401');
const depsOf = (build) => screen(() => component('app', build)()).value;
const pass = async (ms: number) => void (await vi.advanceTimersByTimeAsync(ms));
const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

beforeEach(() => void vi.useFakeTimers());

function attempt(work) {
  try {
    return work();
  } catch {
    return 'failed';
  }
}

describe.each([invalidate, refresh])(
  '$name reaches whoever read a dep that then failed:',
  (outdate) => {
    let isDown;
    beforeEach(() => void (isDown = true));
    const flaky = () => (isDown ? raise(failure) : 'extras');
    const orNothing = (promise) => promise.catch(() => 'failed');

    test.each([
      ['a factory', (extras) => lazyDep(() => attempt(extras))],
      ['a newDep that leaves no trace', (extras) => newDep(() => attempt(extras))],
      ['an injection', (extras) => () => attempt(extras)],
      ['the reader of a dep that failed with it', (extras) => attempt.bind(null, rcDep(extras))],
    ])('%s, once', (_, reader) => {
      const { extras, page } = depsOf(() => {
        const extras = lazyDep(flaky);
        return { extras, page: reader(extras) };
      });
      const view = follow(page);
      expect(view.value).toBe('failed');
      isDown = false;
      void outdate(extras);
      expect([view.value, view.moves]).toEqual(['extras', 1]);
    });

    test('an async dep, even when another has loaded it since', async () => {
      const { extras, page } = depsOf(() => {
        const extras = rcDep(async () => flaky());
        return { extras, page: lazyDep(() => orNothing(extras())) };
      });
      const view = follow(page);
      expect(await view.value).toBe('failed');
      isDown = false;
      await follow(extras).value;
      await outdate(extras);
      expect(await view.value).toBe('extras');
    });

    test('create, though it holds nothing', () => {
      const { extras } = depsOf(() => ({ extras: lazyDep(flaky) }));
      const select = vi.fn(() => attempt(extras));
      registry.create(select);
      isDown = false;
      void outdate(extras);
      expect(select.mock.results.map(({ value }) => value)).toEqual(['failed', 'extras']);
    });

    test('a lifetime whose injection threw, and only for that key of that dep', () => {
      const deps = depsOf(() => ({ row: keyedDep(() => rcDep(flaky)), other: lazyDep(flaky) }));
      const onStale = vi.fn();
      attempt(() => inject(registry.open('view', { onStale }), () => deps.row({ id: 1 })));
      void outdate(deps.row, { id: 2 });
      void outdate(deps.other);
      expect(onStale).not.toHaveBeenCalled();
      void outdate(deps.row, { id: 1 });
      void outdate(deps.row);
      expect(onStale).toHaveBeenCalledOnce();
    });

    describe.each([
      ['a dep', (retry) => rcDep(retry)],
      ['an injection', (retry) => retry],
    ])('%s that asks for it in its own catch', (_, reader) => {
      function retrying(load) {
        const requests = vi.fn(load);
        const { page, extras } = depsOf(() => {
          const extras = lazyDep(() => requests());
          const retry = async () => {
            try {
              return await extras();
            } catch {
              void outdate(extras);
              return 'failed';
            }
          };
          return { extras, page: reader(retry) };
        });
        return { requests, extras, view: follow(page) };
      }

      test.each([
        ['rejects', () => sleep(300).then(flaky)],
        ['throws', flaky],
      ])('does not loop if it %s, and a later call still counts', async (_, load) => {
        const { requests, extras, view } = retrying(load);
        await pass(10_000);
        expect([requests.mock.calls.length, await view.value]).toEqual([4, 'failed']);
        isDown = false;
        void outdate(extras);
        await pass(1000);
        expect(await view.value).toBe('extras');
      });
    });
  },
);

test('a builder that failed is reached by its key', () => {
  let isDown = true;
  const room = component('room', (id) => (isDown ? raise(failure) : id));
  const views = ['a', 'b'].map((id) => follow(() => attempt(() => room(id))));
  isDown = false;
  invalidate(room, 'a');
  expect(views.map(({ value }) => value)).toEqual(['a', 'failed']);
});

test('a dep that failed under its builder is reached by that dep of a later build', () => {
  let isDown = true;
  const app = component('app', () => {
    const config = lazyDep(() => (isDown ? raise(failure) : 'config'));
    return { config, first: config() };
  });
  const view = follow(() => attempt(() => app().first));
  isDown = false;
  invalidate(screen(() => app()).value.config);
  expect(view.value).toBe('config');
});

describe('a dep of a component that has been replaced stands for that dep in its successor', () => {
  function replaced(build, read) {
    let version = 0;
    const project = component('project', () => build(() => make(`tasks ${++version}`)));
    const view = follow(() => read(project('p')));
    const other = follow(() => read(project('q')));
    const old = screen(() => project('p')).value;
    invalidate(project, 'p');
    invalidate(project, 'p');
    return { old, view, moves: () => [view.moves - 2, other.moves] };
  }

  describe.each([invalidate, refresh])('for $name', (outdate) => {
    test('by its name, wherever the builder defines it this time', () => {
      let builds = 0;
      const build = (tasks) => {
        for (let extra = builds++; extra; extra--) lazyDep(() => 0);
        return { other: lazyDep(() => 0), tasks: lazyDep(tasks) };
      };
      const { old, moves } = replaced(build, ({ tasks }) => tasks());
      void outdate(old.other);
      expect(moves()).toEqual([0, 0]);
      void outdate(old.tasks);
      expect(moves()).toEqual([1, 0]);
    });

    test('by its place in the builder, if it has no name', () => {
      const build = (make) => ({ all: [lazyDep(() => 0), lazyDep(make)] });
      const { old, moves } = replaced(build, ({ all }) => all[1]());
      void outdate(old.all[0]);
      expect(moves()).toEqual([0, 0]);
      void outdate(old.all[1]);
      expect(moves()).toEqual([1, 0]);
    });

    test('for one key or all, even a key that compares by identity', () => {
      const [first, second] = [new (class {})(), new (class {})()];
      const build = (make) => ({ row: keyedDep(() => rcDep(make)) });
      const { old, moves } = replaced(build, ({ row }) => row(second));
      void outdate(old.row, first);
      expect(moves()).toEqual([0, 0]);
      void outdate(old.row, second);
      void outdate(old.row);
      expect(moves()).toEqual([2, 0]);
    });
  });

  test('for evict', () => {
    const { old, view } = replaced(
      (make) => ({ tasks: lazyDep(make) }),
      (it) => [it, it.tasks()],
    );
    screen(() => view.value[0].tasks);
    evict(old.tasks);
    void view.leave();
    expect(alive()).toEqual(['tasks 2']);
  });

  test('but the lifetime of its old instance does not', () => {
    const app = component('app', () => ({ socket: rcDep((own) => own) }));
    const view = follow(() => app().socket());
    const old = screen(() => app().socket()).value;
    invalidate(app);
    invalidate(old);
    expect(view.moves).toBe(1);
  });
});

describe('a load that invalidates its token, and then fails,', () => {
  const readers = {
    'a screen': (app) => void follow(() => app().orders()),
    create: (app) => void registry.create(() => app().orders()),
    'another async dep': (app) => void follow(() => app().page()),
    'an eager dep': (app) => void follow(() => app()),
  };
  const loads = {
    'at once': async (outdate) => (await sleep(5), outdate(), raise(failure)),
    'after reading the body': async (outdate, signal) => {
      await sleep(300);
      outdate();
      await sleep(50);
      signal.throwIfAborted();
      throw failure;
    },
    'before any await': async (outdate) => (outdate(), raise(failure)),
  };

  describe.each(Object.entries(readers))('under %s,', (name, read) => {
    describe.each(['its factory', 'its builder'])('with the token read by %s,', (where) => {
      test.each(Object.entries(loads))('%s, stops within 5 requests', async (_, load) => {
        const { token } = depsOf(() => ({ token: lazyDep(() => 'revoked') }));
        let requests = 0;
        const app = component('shop', () => {
          if (where === 'its builder') token();
          const orders = lazyDep(
            ({ signal }) => (token(), requests++, load(() => invalidate(token), signal)),
            { eager: name === 'an eager dep' },
          );
          return { orders, page: rcDep(async () => await orders()) };
        });
        read(app);
        await pass(60_000);
        expect(requests).toBeGreaterThan(1);
        expect(requests).toBeLessThanOrEqual(5);
        expect(
          reported().filter((error) => error !== failure && error.name !== 'AbortError'),
        ).toEqual([]);
      });
    });
  });

  function shop() {
    const api = server('orders');
    const deps = depsOf(() => {
      const token = lazyDep(() => 'token');
      return { token, orders: rcDep((own) => (token(), api.load(own))) };
    });
    const view = follow(deps.orders);
    async function refuse() {
      const [request] = api.open();
      invalidate(deps.token);
      request.reject(failure);
      await settle();
    }
    return { ...deps, api, view, refuse };
  }

  test('gives its reader the rejection, and starts over for the next invalidation of it', async () => {
    const { api, view, orders, refuse } = shop();
    while (api.open().length) await refuse();
    await expect(view.value).rejects.toBe(failure);
    expect([api.requests.length, vi.getTimerCount()]).toEqual([4, 0]);
    invalidate(orders);
    await api.answer();
    expect(await nameOf(view.value)).toBe('orders 5');
  });

  test('is stopped too if it takes seconds to fail', async () => {
    let requests = 0;
    const { orders } = depsOf(() => {
      const token = lazyDep(() => 'revoked');
      const load = async ({ signal }) => {
        token();
        requests++;
        await sleep(50);
        invalidate(token);
        await Promise.race([sleep(3000), signal.aborted || once(signal, 'abort')]);
        throw failure;
      };
      return { orders: rcDep(load) };
    });
    const view = follow(orders);
    await pass(120_000);
    await expect(view.value).rejects.toBe(failure);
    expect(requests).toBeLessThanOrEqual(5);
  });

  test('is still followed by a screen that holds it through a service', async () => {
    const api = server('orders');
    const { token, orders, store } = depsOf(() => {
      const token = lazyDep(() => 'token');
      const orders = rcDep((own) => (token(), api.load(own)));
      return { token, orders, store: rcDep(() => ({ orders: orders() })) };
    });
    const view = follow(store);
    while (api.open().length) await (invalidate(token), api.fail(failure));
    invalidate(orders);
    await api.answer();
    expect(await nameOf(view.value.orders)).toBe('orders 5');
  });

  test('is counted once for an invalidation, however many screens have a load of their own', async () => {
    const api = server('orders');
    const { token, orders } = depsOf(() => {
      const token = lazyDep(() => 'token');
      return { token, orders: newDep((own) => (token(), api.load(own))) };
    });
    const views = [...'abcd'].map(() => follow(orders));
    for (let count = 0; count < 3; count++) await (invalidate(token), settle());
    expect(views.map(({ moves }) => moves)).toEqual([3, 3, 3, 3]);
  });

  test('may do so any number of times, if it succeeds between', async () => {
    const { api, view, token, refuse } = shop();
    for (let count = 0; count < 5; count++) {
      await refuse();
      await refuse();
      await api.answer();
      expect(await nameOf(view.value)).toBe(`orders ${api.requests.length}`);
      invalidate(token);
    }
  });

  test.each([
    ['has resolved and had its pause', (api) => api.answer().then(() => pass(100))],
    ['has had a second', () => pass(1000)],
  ])('is suspected only until it %s, and others are told at once', async (_, wait) => {
    const { api, view, token, refuse } = shop();
    for (let count = 0; count < 3; count++) await refuse();
    const other = follow(token);
    invalidate(token);
    expect([view.moves, other.moves]).toEqual([3, 1]);
    await wait(api);
    expect(view.moves).toBe(4);
  });

  test('is told to onError if it is eager, and is not what a burst from outside makes of one', async () => {
    const api = server('orders');
    const { token } = depsOf(() => {
      const token = lazyDep(() => 'token');
      return { token, orders: lazyDep((own) => (token(), api.load(own)), { eager: true }) };
    });
    const burst = async (count) => {
      while (count--) await (invalidate(token), settle());
    };
    await burst(4);
    await api.answer();
    await pass(100);
    await api.answer();
    expect(alive()).toEqual(['orders 5']);
    await burst(5);
    await api.fail(failure);
    expect([reported(), api.open()]).toEqual([[failure], []]);
  });

  test('leaves no timer when the registry ends during that second', async () => {
    const { token, refuse } = shop();
    for (let count = 0; count < 3; count++) await refuse();
    invalidate(token);
    await registry.dispose();
    expect(vi.getTimerCount()).toBe(0);
  });

  test('is not what a load that is invalidated by name is taken for', async () => {
    const { view, orders } = shop();
    for (let count = 0; count < 10; count++) await (invalidate(orders), settle());
    expect(view.moves).toBe(10);
  });

  test('fails the refresh that it is a successor in', async () => {
    const api = server('orders');
    const { token, orders } = depsOf(() => {
      const token = lazyDep(() => 'token');
      return { token, orders: rcDep((own) => (api.requests.length && token(), api.load(own))) };
    });
    const view = follow(orders);
    await api.answer();
    const done = refresh(orders);
    while (api.open().length) {
      const [request] = api.open();
      invalidate(token);
      request.reject(failure);
      await settle();
    }
    await expect(done).rejects.toBe(failure);
    expect([api.requests.length, view.moves, reported()]).toEqual([5, 0, [failure]]);
  });
});

describe('a lazyDep that goes stale during a read that holds nothing', () => {
  const cases = {
    'by its own lifetime': (make) => lazyDep((own) => (invalidate(own), make())),
    'by what it has read': (make) => {
      const token = lazyDep(() => 1);
      return lazyDep(() => (token(), invalidate(token), make()));
    },
    'in its init hook': (make) => {
      const dep = lazyDep(() => make(), { init: () => invalidate(dep) });
      return dep;
    },
  };

  test.each(Object.entries(cases))('%s is open until it is built again', (_, define) => {
    let count = 0;
    const { value, dispose } = screen(() =>
      component('app', () => define(() => make(`${++count}`)))(),
    );
    expect([value().open, alive()]).toEqual([true, ['1']]);
    expect([value().open, alive()]).toEqual([true, ['2']]);
    void dispose();
    expect(alive()).toEqual([]);
  });
});
