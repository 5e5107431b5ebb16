import type { Lifetime } from '@ninelives/api';
import {
  currentLifetime,
  DependencyRegistry,
  keyedDep,
  lazyDep,
  newDep,
  rcDep,
  withAspect,
} from '@ninelives/core';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { observable } from 'mobx';
import { reactive } from 'vue';
import { component, deferred, inject, OpenProvider, registry, screen, settle } from './harness.js';

let warnings: string[];
beforeEach(() => {
  warnings = [];
  vi.spyOn(console, 'warn').mockImplementation((message) => void warnings.push(message));
});
const matching = (...patterns: RegExp[]) =>
  patterns.map((pattern) => expect.stringMatching(pattern));

describe('a value that nothing will end', () => {
  const closable = () => ({ close() {} });

  test.each(['close', 'dispose', 'destroy', 'terminate'])('is warned of if it has %s', (method) => {
    const app = component('app', () => ({ socket: rcDep(() => ({ [method]() {} })) }));
    screen(() => app().socket());
    expect(warnings).toEqual(matching(new RegExp(`app\\.socket.*${method}\\(\\).*dispose: false`)));
  });

  test('is warned of once for each dep, whatever its keys and instances', async () => {
    const room = component('room', () => ({
      socket: newDep(closable),
      db: lazyDep(async () => closable()),
      row: keyedDep(() => rcDep(closable)),
    }));
    for (const id of [1, 2])
      screen(() => [room(id).socket(), room(id).db(), room(id).row(id), room(id).row(3)]);
    await settle();
    expect(warnings).toEqual(matching(/room\(1\)\.socket/, /room\(1\)\.row\(1\)/, /room\(1\)\.db/));
  });

  test('is warned of when a factory of its own component reads it', () => {
    const app = component('app', () => {
      const socket = newDep(closable);
      return { socket, repo: rcDep(() => [socket()]) };
    });
    screen(() => app().repo());
    expect(warnings).toEqual(matching(/app\.socket/));
  });

  test('is named by its property even when the builder reads it', () => {
    const app = component('app', () => {
      const socket = lazyDep(closable);
      return { socket, first: socket() };
    });
    screen(() => app());
    expect(warnings).toEqual(matching(/app\.socket/));
  });

  test.each<[string, (lifetime: Lifetime) => unknown, object?]>([
    ['a dispose option', closable, { dispose() {} }],
    ['dispose: false', closable, { dispose: false }],
    ['Symbol.dispose', () => ({ close() {}, [Symbol.dispose]() {} })],
    ['a cleanup', ({ onDispose }) => (onDispose(() => {}), closable())],
    ['a cleanup from a hook', closable, { init: () => currentLifetime().onDispose(() => {}) }],
    ['a property of that name', () => ({ close: 1.5 })],
    ['a proxy that answers every key', () => new Proxy({}, { get: () => () => {} })],
    ['its own lifetime', (lifetime) => lifetime],
  ])('is not one with %s', (_, make, options) => {
    const app = component('app', () => ({ socket: rcDep(make, options) }));
    screen(() => void app().socket());
    expect(warnings).toEqual([]);
  });

  test('is not one that is only passed on, or a component', () => {
    const app = component('app', () => {
      const socket = rcDep(closable, { dispose() {} });
      return {
        close() {},
        alias: newDep(() => socket()),
        logged: rcDep(() => withAspect(socket(), {})),
      };
    });
    screen(() => [app().alias(), app().logged()]);
    expect(warnings).toEqual([]);
  });
});

describe('an async dep that is still pending after 10 s', () => {
  beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] }));
  const hang = ({ signal }: Lifetime) =>
    new Promise((_, reject) => signal.addEventListener('abort', reject));

  test('is warned of, with the others, since a cycle through plain await hangs', async () => {
    const provider = new OpenProvider();
    const app = provider.component('app', () => {
      const a = lazyDep(async () => (await 0, b()));
      const b = lazyDep(async () => (await 0, a()));
      return { a, b };
    });
    new DependencyRegistry(provider).create(() => app().a());
    await settle();
    screen(() => component('unrelated', () => [rcDep(hang)()])());
    vi.advanceTimersByTime(9999);
    expect(warnings).toEqual([]);
    vi.advanceTimersByTime(1);
    expect(warnings).toEqual(
      matching(
        /app\.a is still pending.*: app\.b\. .*lifetime\.run/,
        /app\.b is still pending.*: app\.a\. /,
        /unrelated.*No other/,
      ),
    );
  });

  test('is warned of once for each dep, and a long list of others is cut short', () => {
    const app = component('app', () => ({ row: keyedDep(() => rcDep(hang)) }));
    screen(() => Array.from({ length: 15 }, (_, id) => app().row(id)));
    vi.advanceTimersByTime(10_000);
    expect(warnings).toEqual(matching(/app\.row\(0\) .*app\.row\(10\), 4 more/));
  });

  test.each(['resolves', 'rejects', 'is released'])('is not one that %s first', async (fate) => {
    const request = deferred();
    const app = component('app', () => ({ user: rcDep(() => request.promise) }));
    const { dispose } = screen(() => app().user());
    ({ resolves: request.resolve, rejects: request.reject, 'is released': dispose })[fate]!(
      undefined,
    );
    await settle();
    expect(vi.getTimerCount()).toBe(0);
    request.resolve();
  });

  test('gets no timer while a binding says that this may be a server', () => {
    const app = component('app', () => ({ user: newDep(hang) }));
    const timers = [true, false].map((mayBeOne) => {
      const lifetime = registry.open();
      lifetime.seam().registry.tree.mayBeOnServer = mayBeOne;
      inject(lifetime, () => app().user());
      return vi.getTimerCount();
    });
    expect(timers).toEqual([0, 1]);
  });
});

test('a CYCLE between async deps says how to start one without waiting, and that works', async () => {
  const declare = (start: (lifetime: Lifetime, dep: () => unknown) => unknown) =>
    component('app', () => {
      const session = rcDep(async (lifetime) => (start(lifetime, sync), await settle(), 'session'));
      const sync = rcDep(async ({ run }) => (await 0, `synced ${await run(session)}`));
      return { session, sync };
    });
  const waiting = declare((_, dep) => dep());
  await expect(screen(() => (waiting().session(), waiting().sync())).value).rejects.toThrow(
    'lifetime.open().run(dep)',
  );
  const starting = declare((lifetime, dep) => lifetime.open().run(dep));
  expect(await screen(() => (starting().session(), starting().sync())).value).toBe(
    'synced session',
  );
});

describe('a key that is changed while its component lives', () => {
  const declare = (options = {}) =>
    component(
      'list',
      (filter: { page: unknown }) => ({ rows: lazyDep(() => filter.page) }),
      options,
    );

  test.each([
    ['it is given again', (list, key) => list(key)],
    ['its component is asked for', (list) => list({ page: 1 })],
    ['a dep is built from it', (_, __, first) => first.rows()],
  ])('is warned of, once, when %s', (_, use) => {
    const [list, key] = [declare(), { page: 1 }];
    const first = screen(() => list(key)).value;
    key.page = 2;
    screen(() => [use(list, key, first), use(list, key, first)]);
    expect(warnings).toEqual(matching(/key of list\({"page":1}\) has been changed/));
  });

  test('is warned of, and no error, if it has become cyclic', () => {
    const [list, key] = [declare(), { page: 1 as unknown }];
    const first = screen(() => list(key)).value;
    key.page = key;
    expect([first.rows() === key, warnings.length]).toEqual([true, 1]);
  });

  test('is not one whose component has ended, or that compares by something else', () => {
    const [list, byId, key] = [declare(), declare({ key: () => 'id' }), { page: 1 }];
    const instance = Object.assign(new Map(), { page: 1 });
    screen(() => list(key)).dispose();
    screen(() => [byId(key), list(instance)]);
    key.page = instance.page = 2;
    screen(() => [list(key).rows(), byId(key).rows(), list(instance).rows()]);
    expect(warnings).toEqual([]);
  });
});

describe("a value that may stand in for another dep's", () => {
  class Socket {
    constructor(readonly parent?) {}
    [Symbol.dispose]() {}
  }
  const plain = () => ({ url: 'a', [Symbol.dispose]() {} });

  function warningsFor(make, wrap, options?) {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const app = component('app', () => {
      const socket = rcDep(make);
      const services = rcDep(() => ({ socket: socket() }));
      return { socket, view: rcDep(() => wrap({ socket, services }), options) };
    });
    screen(() => app().view());
    return warn.mock.calls.flat();
  }

  describe.each([
    [
      'a proxy of a sealed one',
      () => Object.seal(new Socket()),
      ({ socket }) => new Proxy(socket(), {}),
    ],
    [
      'a proxy of one that another dep gave',
      () => new Socket(),
      ({ services }) => reactive(services().socket),
    ],
    ["MobX's copy", plain, ({ socket }) => observable(socket())],
    ['a spread copy', plain, ({ socket }) => ({ ...socket() })],
  ])('%s', (_, make, wrap) => {
    test('is warned of', () => {
      expect(warningsFor(make, wrap)).toEqual([
        expect.stringMatching(/app\.view.*app\.socket.*dispose: false/),
      ]);
    });

    test('is not, with the dispose option', () => {
      expect(warningsFor(make, wrap, { dispose: false })).toEqual([]);
    });
  });

  test.each([
    ['a proxy that is known for one', () => new Socket(), ({ socket }) => reactive(socket())],
    ['another of its class', () => new Socket(), ({ socket }) => new Socket(socket())],
    [
      'another of its sealed class',
      () => Object.seal(new Socket()),
      ({ socket }) => new Socket(socket()),
    ],
    ['another of its shape', plain, ({ socket }) => (socket(), plain())],
  ])('is not %s', (_, make, wrap) => {
    expect(warningsFor(make, wrap)).toEqual([]);
  });
});
