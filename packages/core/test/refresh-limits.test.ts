// What keeps a refresh from hanging, and what an invalidation does after one.
import { ComponentProvider, DependencyRegistry, evict, invalidate } from '@ninelives/core';
import { keyedDep, lazyDep, rcDep, refresh } from '@ninelives/core';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { component, isPending, raise, registry, reported, screen, settle } from './harness.js';
import { alive, disposed, make } from './ledger.js';
import { follow, nameOf, server } from './live.js';

const failure = new Error('500');
const pass = async (ms: number) => void (await vi.advanceTimersByTimeAsync(ms));
const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
const depsOf = (build) => screen(() => component('app', build)()).value;
const aborted = ({ requests }) => requests.map(({ signal }) => signal.aborted);

beforeEach(() => {
  vi.useFakeTimers();
  vi.spyOn(Math, 'random').mockReturnValue(0); // No pause is cut short.
  vi.spyOn(console, 'warn').mockImplementation(() => {}); // Of loads that are slow on purpose.
});

/** A token, a client that is made from it, and a list that is loaded with that. */
async function account() {
  let count = 0;
  const api = server('list');
  const deps = depsOf(() => {
    const token = lazyDep(() => make(`token ${++count}`));
    const client = rcDep(() => ({ token: token() }));
    return { token, client, list: lazyDep((own) => api.load(own, client().token)) };
  });
  const view = follow(deps.list);
  await api.answer();
  return { ...deps, api, view };
}

describe('a build that hangs', () => {
  test('stays for as long as no newer one is asked for', async () => {
    const { api, list } = await account();
    void refresh(list);
    expect(vi.getTimerCount()).toBeLessThanOrEqual(1); // That of the warning, in development.
    await pass(600_000);
    expect(aborted(api)).toEqual([false, false]);
  });

  test('fails with OVERDUE after 30 s for a newer one, which has twice as long', async () => {
    const { api, list, view } = await account();
    const first = refresh(list);
    await pass(10_000);
    void refresh(list);
    await pass(19_999);
    expect(aborted(api)).toEqual([false, false]);
    await pass(1);
    await expect(first).rejects.toMatchObject({ code: 'OVERDUE', path: ['app.list'] });
    const last = refresh(list);
    await pass(59_999);
    expect(aborted(api)).toEqual([false, true, false]);
    await pass(1);
    await Promise.all([api.answer(), last]);
    expect([await nameOf(view.value), reported().length]).toEqual(['list 4', 2]);
  });

  test('makes way at once for a call that comes later than that', async () => {
    const { api, list } = await account();
    void refresh(list);
    await pass(30_000);
    void refresh(list);
    expect([aborted(api), reported().length]).toEqual([[false, true, false], 1]);
  });

  test('is never a first load', async () => {
    const api = server('list');
    const { list } = depsOf(() => ({ list: rcDep(api.load) }));
    follow(list);
    for (let poll = 0; poll < 5; poll++) await (void refresh(list), pass(60_000));
    expect(aborted(api)).toEqual([false]);
  });
});

describe('the pause after a failure', () => {
  async function failing() {
    const app = await account();
    for (let count = 0; count < 9; count++) await (void refresh(app.list), app.api.fail(failure));
    reported();
    return app;
  }

  test('is cut to a second by each refresh that sets it off', async () => {
    const { api, token } = await failing();
    for (let reconnects = 0; reconnects < 3; reconnects++) {
      const done = refresh(token);
      await pass(999);
      expect(api.open()).toEqual([]);
      await pass(1);
      await api.fail(failure);
      await expect(done).rejects.toBe(failure);
    }
    expect(reported()).toHaveLength(3);
  });

  test('and by one that came during the failed build', async () => {
    const { api, token, list } = await failing();
    void refresh(list);
    void refresh(token);
    await api.fail(failure);
    await pass(1000);
    expect([api.open().length, reported()]).toEqual([1, [failure]]);
  });
});

describe('the promise', () => {
  function slowList(load) {
    const deps = depsOf(() => {
      const token = lazyDep(() => 'token');
      return { token, list: lazyDep(() => (token(), load(token))) };
    });
    return { ...deps, view: follow(deps.list) };
  }

  test('waits a second for a load that awaits it', async () => {
    let count = 0;
    const { view } = slowList(
      async (token) => (await sleep(5), count++ || (await refresh(token)), 'list'),
    );
    const { value } = view;
    await pass(1004);
    expect(await isPending(value)).toBe(true);
    await pass(1);
    expect(await value).toBe('list');
    await pass(5);
  });

  test.each([
    ['was not in flight', 5000, 3000],
    ['has finished within that second', 2500, 3500],
  ])('waits on for the turn of a load that %s', async (_, before, rest) => {
    const { token } = slowList(() => sleep(3000));
    await pass(before);
    const done = refresh(token);
    await pass(rest - 1);
    expect(await isPending(done)).toBe(true);
    await pass(1);
    expect([await isPending(done), vi.getTimerCount()]).toEqual([false, 0]);
  });
});

describe('a turn that follows another', () => {
  async function diamond() {
    const [projects, boards] = [server('project'), server('board')];
    const deps = depsOf(() => {
      const org = lazyDep(() => ({}));
      const project = lazyDep((own) => (org(), projects.load(own)));
      return { org, board: lazyDep((own) => (org(), void project(), boards.load(own))) };
    });
    follow(deps.board);
    await Promise.all([projects.answer(), boards.answer()]);
    void refresh(deps.org);
    expect(boards.open()).toEqual([]);
    return { ...deps, projects, boards };
  }

  test('comes if that fails', async () => {
    const { projects, boards } = await diamond();
    await projects.fail(failure);
    expect([boards.open().length, reported()]).toEqual([1, [failure]]);
  });

  test('comes after 30 s if that hangs', async () => {
    const { boards } = await diamond();
    await pass(30_000);
    expect(boards.open()).toHaveLength(1);
  });

  test('is not put off by later calls', async () => {
    const { org, projects, boards } = await diamond();
    void refresh(org);
    await projects.answer();
    expect([projects.open().length, boards.open().length]).toEqual([1, 1]);
  });
});

describe('an invalidation after a refresh', () => {
  test.each(['token', 'client'])('of the %s reaches the list that was spared', async (name) => {
    const app = await account();
    void refresh(app.token);
    invalidate(app[name]);
    await settle();
    expect([app.view.moves, aborted(app.api)]).toEqual([1, [true, true, false]]);
  });

  test('tells a holder that has yet to move, once', async () => {
    const { token, client } = await account();
    const onStale = vi.fn();
    registry.open('slow', { onStale }).run(client);
    void refresh(token);
    invalidate(token);
    invalidate(token);
    expect(onStale).toHaveBeenCalledTimes(2);
  });

  test.each([
    ['an earlier instance leaves the present one', 0, [1, 0]],
    ['the present instance reaches the earlier', 1, [1, 1]],
  ])('by the lifetime of %s', async (_, index, expected) => {
    const lifetimes = [];
    const { socket } = depsOf(() => ({ socket: rcDep((own) => lifetimes.push(own)) }));
    const listeners = [vi.fn(), vi.fn()];
    registry.open('old', { onStale: listeners[0] }).run(socket);
    await refresh(socket);
    listeners[0].mockClear();
    registry.open('new', { onStale: listeners[1] }).run(socket);
    invalidate(lifetimes[index]);
    expect(listeners.map(({ mock }) => mock.calls.length)).toEqual(expected);
  });
});

describe('a load that is outdated in flight four times running', () => {
  async function paused() {
    const api = server('list');
    const deps = depsOf(() => {
      const token = lazyDep(() => ({}));
      const load = () => api.load({ signal: new AbortController().signal });
      return { token, list: rcDep(() => (token(), load())) };
    });
    const view = follow(deps.list);
    const outdate = () => (invalidate(deps.token), api.answer());
    for (let count = 0; count < 4; count++) await outdate();
    return { ...deps, api, view, outdate };
  }

  test('starts over after pauses that double, and is marked at once', async () => {
    const { api, list, view, outdate } = await paused();
    for (const pause of [100, 200, 400]) {
      await pass(pause - 1);
      expect(api.open()).toEqual([]);
      await pass(1);
      await outdate();
    }
    const { value } = screen(list);
    await api.answer();
    expect([await nameOf(view.value), await nameOf(value)]).toEqual(['list 7', 'list 8']);
  });

  test.each([
    ['invalidate', 'token', invalidate],
    ['invalidate', 'list', invalidate],
    ['refresh', 'token', refresh],
  ])(
    'starts over at once at %s(%s) while none is in flight, and pauses begin anew',
    async (_, name, call) => {
      const app = await paused();
      void call(app[name]);
      expect(app.view.moves).toBe(4);
      await app.outdate();
      await pass(100);
      expect(app.view.moves).toBe(5);
      await app.api.answer();
    },
  );
});

test('a refresh of all keys leaves out those that are evicted', async () => {
  const load = vi.fn((id) => id);
  const { row } = depsOf(() => ({ row: keyedDep((id) => rcDep(() => load(id))) }));
  for (const id of 'ab') follow(() => row(id));
  evict(row, 'a');
  await refresh(row);
  await refresh(row, 'a');
  expect(load.mock.calls.join()).toBe('a,b,b,a');
});

test('registry.dispose() from onStale during a refresh has run the synchronous disposers when it returns', async () => {
  let count = 0;
  const { socket } = depsOf(() => ({ socket: rcDep(() => make(`socket ${++count}`)) }));
  let seen;
  const onStale = () => (void registry.dispose(), (seen = [alive(), [...disposed].sort()]));
  registry.open('view', { onStale }).run(socket);
  await refresh(socket);
  expect(seen).toEqual([[], ['socket 1', 'socket 2']]);
});

describe('onError is told the path of', () => {
  const fail = () => raise(failure);

  test.each([
    ['a disposer', () => rcDep(() => 1, { dispose: fail }), (it) => it.lifetime.dispose()],
    [
      'an async cleanup',
      () => rcDep((own) => own.onDispose(async () => fail())),
      (it) => it.lifetime.dispose(),
    ],
    ['a refresh', (build) => rcDep(async () => build()), (it) => refresh(it.repo).catch(() => {})],
    [
      'an eager rebuild',
      (build) => lazyDep(() => build(), { eager: true }),
      (it) => invalidate(it.repo),
    ],
    ['an onStale', () => rcDep(() => 1), (it) => invalidate(it.repo), 'view'],
  ])('%s', async (_, define, act, path = 'room("a").repo') => {
    const provider = new (class extends ComponentProvider {
      room = this.componentWrapper(() => ({ repo: define(vi.fn(fail).mockReturnValueOnce(1)) }));
    })();
    const onError = vi.fn();
    const own = new DependencyRegistry(provider, { onError });
    const lifetime = own.open('view', { onStale: () => path === 'view' && fail() });
    const { repo } = lifetime.run(() => provider.room('a'));
    await lifetime.run(repo);
    await act({ lifetime, repo });
    expect(onError.mock.calls).toEqual([[failure, { path: [path] }]]);
    await own.dispose();
  });
});
