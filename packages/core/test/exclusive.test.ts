import { ComponentProvider, DependencyRegistry, evict, exclusive } from '@ninelives/core';
import { invalidate, keyedDep, lazyDep, newDep, rcDep, refresh } from '@ninelives/core';
import { currentLifetime } from '@ninelives/core';
import { inspect } from '@ninelives/core/inspect';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { codeOf, component, deferred, isPending, raise, registry } from './harness.js';
import { screen, settle } from './harness.js';
import { follow } from './live.js';

const depsOf = (build) => screen(() => component('app', build)()).value;
const pass = async (ms: number) => void (await vi.advanceTimersByTimeAsync(ms));
const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
const codeFrom = (promise) => promise.catch((error) => error.code ?? error.name);
const allClaims = () =>
  inspect(registry)
    .nodes.filter(({ exclusive }) => exclusive)
    .map(({ exclusive }) => exclusive.map(({ name, state }) => `${state} ${name}`));

let log;
beforeEach(() => {
  vi.useFakeTimers();
  log = [];
});

const open = (id) => (log.push(`open ${id}`), id);
const close = (id) => void log.push(`close ${id}`);
const cameras = (options = {}, kind = rcDep) =>
  keyedDep((id) =>
    kind(
      exclusive('camera', () => open(id)),
      { dispose: close, ...options },
    ),
  );

test('a free name is made at once, in the lifetime of its dep', async () => {
  const { db } = depsOf(() => ({
    db: rcDep(exclusive('db', (own) => (open('db'), own === currentLifetime()))),
  }));
  const { value } = screen(db);
  expect([log, await value, vi.getTimerCount()]).toEqual([['open db'], true, 0]);
});

test.each([rcDep, newDep])(
  'a $name waits for the last to close, and those that wait go in order',
  async (kind) => {
    const { camera } = depsOf(() => ({ camera: cameras({}, kind) }));
    const screens = [...'abc'].map((id) => screen(() => camera(id)));
    for (const { value, dispose } of screens) await value.then(settle).then(dispose);
    expect(log.join()).toBe('open a,close a,open b,close b,open c,close c');
  },
);

test('one that has waited reads in its own lifetime', async () => {
  const { camera } = depsOf(() => {
    const driver = keyedDep((id) => rcDep(() => id, { dispose: close }));
    return { camera: keyedDep((id) => rcDep(exclusive('camera', () => driver(id)))) };
  });
  const [a, b] = [...'ab'].map((id) => screen(() => camera(id)));
  await a.dispose();
  expect([await b.value, log]).toEqual(['b', ['close a']]);
});

test('other names do not wait', async () => {
  const { lock } = depsOf(() => ({ lock: keyedDep((id) => rcDep(exclusive(id, () => open(id)))) }));
  screen(() => [lock('a'), lock('b')]);
  expect(log).toEqual(['open a', 'open b']);
});

test('a quick return waits for the async disposer and the cleanups, however long they take', async () => {
  const { db } = depsOf(() => {
    const make = ({ onDispose }) => {
      onDispose(() => sleep(9000).then(() => close('file')));
      return open('db');
    };
    return {
      db: rcDep(exclusive('db', make), { dispose: () => sleep(9000).then(() => close('db')) }),
    };
  });
  const first = screen(db);
  await first.value;
  void first.dispose();
  const second = screen(db);
  await pass(18_000);
  expect([await second.value, log.join()]).toEqual(['db', 'open db,close db,close file,open db']);
  void second.dispose();
  await pass(18_000);
});

test('a value that arrives after its screen has gone is closed before the next is made', async () => {
  const prompt = deferred();
  const { camera } = depsOf(() => {
    const make = (id) => () => prompt.promise.then(() => open(id));
    return { camera: keyedDep((id) => rcDep(exclusive('camera', make(id)), { dispose: close })) };
  });
  void screen(() => camera('a')).dispose();
  const { value } = screen(() => camera('b'));
  prompt.resolve();
  await value;
  expect(log.join()).toBe('open a,close a,open b');
});

test('one that ends while it waits is never made, and closes at once', async () => {
  const { camera } = depsOf(() => ({ camera: cameras() }));
  const [a, b, c] = [...'abc'].map((id) => screen(() => camera(id)));
  await b.dispose();
  await a.dispose();
  await c.value;
  expect([log.join(), vi.getTimerCount()]).toEqual(['open a,close a,open c', 0]);
});

test.each([
  ['throws', () => raise(new Error('denied'))],
  ['rejects', async () => raise(new Error('denied'))],
])('one that %s passes the name on', async (_, make) => {
  const { camera, broken } = depsOf(() => ({
    camera: cameras(),
    broken: rcDep(exclusive('camera', make)),
  }));
  const [first, second] = [screen(broken), screen(() => camera('b'))];
  await expect(first.value).rejects.toThrow('denied');
  expect(await second.value).toBe('b');
});

test('a name is shared by a tree of registries, and by no other', async () => {
  class Provider extends ComponentProvider {
    app = this.componentWrapper(() => ({ camera: cameras() }));
  }
  function read(id, parent?) {
    const provider = new Provider();
    const own = new DependencyRegistry(provider, { parent });
    return { own, value: own.open().run(() => provider.app().camera(id)) };
  }
  const [a, b, stranger] = [read('a', registry), read('b', registry), read('c')];
  expect([await isPending(b.value), await stranger.value]).toEqual([true, 'c']);
  await Promise.all([a.own.dispose(), stranger.own.dispose()]);
  expect(await b.value).toBe('b');
});

describe('no keepAlive period keeps one that another waits for', () => {
  const keepAlive = Infinity;
  describe.each([
    ['its own', () => depsOf(() => cameras({ keepAlive }))],
    [
      "its user's",
      () =>
        depsOf(() => {
          const camera = cameras();
          return keyedDep((id) => rcDep(async () => await camera(id), { keepAlive }));
        }),
    ],
    [
      "its component's",
      () => {
        const call = component('call', () => cameras({}, lazyDep), { keepAlive });
        return (id) => call(id)(id);
      },
    ],
  ])('%s', (_, define) => {
    test.each(['before', 'after'])('if it falls idle %s the other asks', async (when) => {
      const camera = define();
      const first = screen(() => camera('a'));
      await first.value;
      if (when === 'before') await first.dispose();
      expect(log).toEqual(['open a']);
      const second = screen(() => camera('b'));
      await settle();
      await first.dispose();
      await second.value;
      await second.dispose();
      expect(log.join()).toBe('open a,close a,open b');
    });
  });
});

describe('BUSY', () => {
  test.each([rcDep, lazyDep])(
    'comes after 5 s of waiting for a $name, which stays',
    async (kind) => {
      const { camera } = depsOf(() => ({ camera: cameras({}, kind) }));
      screen(() => camera('a'));
      const error = screen(() => camera('b')).value.catch((error) => error);
      await pass(4999);
      expect(await isPending(error)).toBe(true);
      await pass(1);
      expect(await error).toMatchObject({ code: 'BUSY', path: ['app.camera("b")'] });
      expect([log, vi.getTimerCount()]).toEqual([['open a'], 0]);
    },
  );

  test('counts the time before and after a disposer, and not that', async () => {
    const { camera } = depsOf(() => ({
      camera: cameras({ dispose: (id) => id === 'a' && sleep(7000) }),
    }));
    const [a, , c] = [...'abc'].map((id) => screen(() => camera(id)));
    const code = codeFrom(c.value);
    await pass(3000);
    void a.dispose();
    await pass(7000 + 1999);
    expect(await isPending(code)).toBe(true);
    await pass(1);
    expect(await code).toBe('BUSY');
  });

  test("does not count the disposer of the last one's user", async () => {
    const { camera, recorder } = depsOf(() => {
      const camera = cameras();
      return { camera, recorder: rcDep(() => void camera('a'), { dispose: () => sleep(9000) }) };
    });
    const first = screen(recorder);
    const { value } = screen(() => camera('b'));
    await pass(1000);
    void first.dispose();
    await pass(9000);
    expect(await value).toBe('b');
  });

  test('comes if the last one hangs as it opens, though it has ended', async () => {
    const prompt = deferred();
    const { camera, hung } = depsOf(() => ({
      camera: cameras(),
      hung: rcDep(exclusive('camera', () => prompt.promise)),
    }));
    void screen(hung).dispose();
    const code = codeFrom(screen(() => camera('b')).value);
    await pass(5000);
    expect(await code).toBe('BUSY');
    prompt.resolve();
  });
});

describe('a replacement closes before it opens', () => {
  async function call() {
    let id = 'a';
    const deps = depsOf(() => {
      const settings = lazyDep(() => id);
      const camera = cameras();
      return {
        settings,
        fixed: rcDep(
          exclusive('camera', () => open(settings())),
          { dispose: close },
        ),
        preview: rcDep(async () => await camera(settings())),
      };
    });
    return { ...deps, choose: (next) => (id = next) };
  }

  test.each([
    ['an invalidation', 'fixed', ({ settings }) => invalidate(settings)],
    ['a refresh that reaches it', 'fixed', ({ settings }) => refresh(settings)],
    [
      'a refresh that waits for what its old value holds',
      'preview',
      ({ settings }) => refresh(settings),
    ],
  ])('after %s', async (_, name, outdate) => {
    const deps = await call();
    const view = follow(deps[name]);
    await view.value;
    deps.choose('b');
    await outdate(deps);
    expect([await view.value, log.join()]).toEqual(['b', 'open a,close a,open b']);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('its own refresh is fulfilled before the reopening, and closes nothing under a holder', async () => {
    const { fixed } = await call();
    const [stays, view] = [screen(fixed), follow(fixed)];
    await view.value;
    await refresh(fixed);
    expect([log, view.moves, await isPending(view.value)]).toEqual([['open a'], 1, true]);
    await stays.dispose();
    expect([await view.value, log.join()]).toEqual(['a', 'open a,close a,open a']);
  });

  test('but a refresh that waits for another holder keeps its old value', async () => {
    let isOn = false;
    const { camera, preview } = depsOf(() => {
      const camera = cameras();
      return { camera, preview: rcDep(async () => (isOn ? camera('b') : 'off')) };
    });
    const [other, view] = [screen(() => camera('a')), follow(preview)];
    await view.value;
    isOn = true;
    const done = refresh(preview);
    await pass(1000);
    expect(view.moves).toBe(0);
    await Promise.all([other.dispose(), done]);
    expect(await view.value).toBe('b');
  });

  test('after an eviction', async () => {
    const { camera } = depsOf(() => ({ camera: cameras({}, lazyDep) }));
    await screen(() => camera('a')).dispose();
    evict(camera, 'a');
    await screen(() => camera('b')).value;
    expect(log.join()).toBe('open a,close a,open b');
  });
});

test('inspection shows who has a name, and who waits for it', async () => {
  const { camera } = depsOf(() => ({ camera: cameras() }));
  const states = () =>
    inspect(registry).nodes.flatMap(({ key, exclusive = [] }) =>
      exclusive.map((claim) => ({ key, ...claim })),
    );
  const [a, b] = [...'ab'].map((id) => screen(() => camera(id)));
  expect(states()).toEqual([
    { key: '"a"', name: 'camera', state: 'has' },
    { key: '"b"', name: 'camera', state: 'waits' },
  ]);
  await Promise.all([a.dispose(), b.value]);
  expect(states()).toEqual([{ key: '"b"', name: 'camera', state: 'has' }]);
});

test('a factory that tries again does not wait for itself', async () => {
  const best = exclusive('camera', () => raise(new Error('Overconstrained')));
  const any = exclusive('camera', () => open('any'));
  const { camera } = depsOf(() => ({ camera: rcDep((own) => best(own).catch(() => any(own))) }));
  screen(camera);
  await pass(0);
  expect(log).toEqual(['open any']);
});

test('one that makes do without the name after BUSY no longer waits for it', async () => {
  const { camera, preview } = depsOf(() => ({
    camera: cameras(),
    preview: rcDep((own) => exclusive('camera', () => open('b'))(own).catch(() => 'a still')),
  }));
  screen(() => camera('a'));
  const { value } = screen(preview);
  await pass(5000);
  expect(await value).toBe('a still');
  expect(allClaims()).toEqual([['has camera']]);
});

describe('one that needs two names', () => {
  async function callWhileRecording() {
    const both = (own) => exclusive('microphone', () => open('call'))(own).catch(() => 'muted');
    const { memo, call } = depsOf(() => ({
      memo: rcDep(exclusive('microphone', () => 'memo')),
      call: rcDep(exclusive('camera', both)),
    }));
    const screens = { memo: screen(memo), call: follow(call) };
    await pass(0);
    return { call, screens };
  }

  test('is shown with each', async () => {
    const { screens } = await callWhileRecording();
    expect(allClaims()).toEqual([['has microphone'], ['has camera', 'waits microphone']]);
    await Promise.all([screens.memo.dispose(), screens.call.value]);
    expect(allClaims()).toEqual([['has camera', 'has microphone']]);
  });

  test('is still exclusive if it makes do without the second', async () => {
    const { call, screens } = await callWhileRecording();
    await pass(5000);
    expect(await screens.call.value).toBe('muted');
    expect(allClaims()).toEqual([['has microphone'], ['has camera']]);
    await screens.memo.dispose();
    await refresh(call);
    expect(await screens.call.value).toBe('call');
  });
});

test('a wrong argument is BAD_ARGUMENT', async () => {
  for (const args of [[], ['', open], [open], ['camera'], ['camera', {}]]) {
    expect(codeOf(() => exclusive(...args))).toBe('BAD_ARGUMENT');
  }
  expect(await codeFrom(exclusive('camera', open)())).toBe('BAD_ARGUMENT');
});
