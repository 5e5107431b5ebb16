// `withLifetime` is api's, but all that it promises is about what a registry holds.
import { Injector, Scope, withLifetime, type Lifetime } from '@ninelives/api';
import { currentLifetime, evict, invalidate, lazyDep, newDep, rcDep } from '@ninelives/core';
import { assertNoLeaks } from '@ninelives/core/inspect';
import { describe, expect, test, vi } from 'vitest';
import { codeOf, component, deferred, isPending, raise, registry, screen } from './harness.js';
import { alive, built, disposed, make } from './ledger.js';

const offline = new Error('offline');

/** A user, and projects that are built from the user. */
function wiring(options = {}) {
  const user = component(
    'user',
    (id: string) => ({ own: currentLifetime(), api: lazyDep(() => make(`api ${id}`)) }),
    options,
  );
  const project = component('project', (id: string) => {
    const { api } = user(id);
    return { repo: rcDep(() => make(`repo ${id}`, api())) };
  });
  const clock = component('clock', () => ({ ticker: rcDep(() => make('ticker')) }));
  return { user, repo: (id = 'ann') => project(id).repo(), ticker: () => clock().ticker() };
}

/** Starts a call that reads, and lasts until the test settles it. */
function start(parent, read: (lifetime: Lifetime) => unknown, options?) {
  const { promise, resolve, reject } = deferred<unknown>();
  let lifetime!: Lifetime;
  const result = withLifetime(parent, (own) => (read((lifetime = own)), promise), options);
  return { result, lifetime, resolve, reject };
}

describe('a call', () => {
  test('runs its work at once, with its lifetime current until the first await', async () => {
    const seen: unknown[] = [];
    const result = withLifetime(registry, async (lifetime) => {
      seen.push(currentLifetime() === lifetime);
      await null;
      seen.push(codeOf(currentLifetime), lifetime.run(currentLifetime) === lifetime);
    });
    expect([seen, codeOf(currentLifetime)]).toEqual([[true], 'NO_LIFETIME']);
    await result;
    expect(seen).toEqual([true, 'NO_LIFETIME', true]);
  });

  test('holds what it reads until its result has come', async () => {
    const { repo, ticker } = wiring();
    const call = start(registry, () => repo());
    call.lifetime.run(ticker);
    expect(await isPending(call.result)).toBe(true);
    expect(alive()).toEqual(['api ann', 'repo ann', 'ticker']);
    call.resolve('sent');
    expect([await call.result, call.lifetime.signal.aborted, alive()]).toEqual(['sent', true, []]);
    assertNoLeaks(registry);
  });

  test('promises a result that is no promise', async () => {
    const { repo } = wiring();
    await expect(withLifetime(registry, () => repo().name)).resolves.toBe('repo ann');
    expect(alive()).toEqual([]);
  });

  test('has a lifetime of its own, which leaves nothing in its parent or its caller', async () => {
    const { draft } = screen(
      component('app', () => ({ draft: newDep(() => make('draft')) })),
    ).value;
    const { lifetime: parent, value: calls } = screen((own) => [
      start(own, draft),
      start(registry, draft),
    ]);
    for (const [at, call] of calls.entries()) {
      expect(alive()).toHaveLength(2 - at);
      call.resolve(at);
      await call.result;
    }
    expect([alive(), parent.ended]).toEqual([[], false]);
  });

  test("is in its parent's scope", async () => {
    const [Room, Title] = [new Scope<string>('room'), new Injector('title')];
    registry.register(Title, (_, { key }) => key, { scope: Room });
    const title = (lifetime) => Title.injectWith(lifetime, (it) => it);
    await expect(withLifetime(Room.open(registry, 'a'), title)).resolves.toBe('a');
    await expect(withLifetime(registry, title)).rejects.toMatchObject({ code: 'NO_SCOPE' });
  });

  test('works through a registry that is written by hand, and a proxy of a lifetime', async () => {
    const { repo } = wiring();
    const byHand = { open: (...args) => registry.open(...args) };
    for (const parent of [byHand, new Proxy(registry.open(), {})]) {
      await expect(withLifetime(parent as never, () => repo().name)).resolves.toBe('repo ann');
    }
  });
});

describe('a call rejects', () => {
  test.each([
    ['a throw', (repo) => raise(repo() && offline)],
    ['a rejection', async (repo) => raise(repo() && offline)],
  ])('with %s, and releases', async (_, work) => {
    const { repo } = wiring();
    await expect(withLifetime(registry, () => work(repo))).rejects.toBe(offline);
    expect(disposed).toEqual(['repo ann', 'api ann']);
  });

  test('with ENDED once its parent has ended', async () => {
    const [parent, work] = [registry.open(), vi.fn()];
    await parent.dispose();
    await expect(withLifetime(parent, work)).rejects.toMatchObject({ code: 'ENDED' });
    await registry.dispose();
    await expect(withLifetime(registry, work)).rejects.toMatchObject({ code: 'ENDED' });
    expect(work).not.toHaveBeenCalled();
  });

  test.each([offline, null])('with %o if its signal has aborted for that', async (reason) => {
    const [signal, work] = [AbortSignal.abort(reason), vi.fn()];
    await expect(withLifetime(registry, work, { signal })).rejects.toBe(reason);
    expect(work).not.toHaveBeenCalled();
  });

  test('with an AbortError where signals have no reason', async () => {
    const signal = Object.assign(new EventTarget(), { aborted: true }) as AbortSignal;
    const result = withLifetime(registry, vi.fn(), { signal });
    await expect(result).rejects.toMatchObject({ name: 'AbortError' });
  });

  test.each([
    ['parent', (work) => [undefined, work]],
    ['parent', (work) => [work]],
    ['work', () => [registry, Promise.resolve()]],
    ['options', (work) => [registry, work, null]],
    ['{ signal }', (work) => [registry, work, new AbortController().signal]],
    ['signal', (work) => [registry, work, { signal: new AbortController() }]],
  ])('with BAD_ARGUMENT, which names %s', async (name, argumentsWith) => {
    const work = vi.fn();
    await expect(Reflect.apply(withLifetime, undefined, argumentsWith(work))).rejects.toMatchObject(
      { code: 'BAD_ARGUMENT', message: expect.stringContaining(name) },
    );
    expect(work).not.toHaveBeenCalled();
    assertNoLeaks(registry);
  });
});

describe('a call under a component', () => {
  test('does not keep it alive, even by reading what is built from it', async () => {
    const { user, repo } = wiring();
    const page = screen(() => user('ann').own);
    const call = start(page.value, () => repo());
    void page.dispose();
    expect([call.lifetime.ended, disposed]).toEqual([true, ['repo ann', 'api ann']]);
  });

  test.each([
    ['running', () => {}],
    ['over', (call) => call.resolve()],
  ])('neither lengthens nor cuts its keepAlive period, when %s', async (_, finish) => {
    vi.useFakeTimers();
    const { user, repo } = wiring({ keepAlive: 1000 });
    const page = screen(() => user('ann').own);
    const before = start(page.value, () => repo());
    void page.dispose();
    await vi.advanceTimersByTimeAsync(500);
    [before, start(page.value, () => repo())].forEach(finish);
    await vi.advanceTimersByTimeAsync(499);
    expect(alive()).toContain('api ann');
    await vi.advanceTimersByTimeAsync(1);
    expect(alive()).toEqual([]);
  });

  test('does not make it stale, and keeps what has gone stale to the end', async () => {
    const { user } = wiring();
    const onStale = vi.fn();
    const page = registry.open('page', { onStale });
    const { own, api } = page.run(() => user('ann'));
    const call = start(own, api);
    invalidate(api);
    expect([page.run(() => user('ann').own) === own, alive()]).toEqual([true, ['api ann']]);
    call.resolve('sent');
    await call.result;
    expect([onStale.mock.calls, alive()]).toEqual([[], []]);
    await withLifetime(own, api);
    expect(built()).toEqual(['api ann', 'api ann']);
  });
});

test("a call under a scope's delegate does not keep the scope open", () => {
  const [User, Session] = [new Scope<string>('user'), new Injector<Lifetime>('session')];
  const { repo } = wiring();
  registry.register(Session, currentLifetime, { scope: User });
  const opening = User.open(registry, 'ann');
  const own = Session.injectWith(opening, (it) => it);
  const call = start(own, (lifetime) => Session.injectWith(lifetime, () => repo()));
  void opening.dispose();
  expect([call.lifetime.ended, alive()]).toEqual([true, []]);
});

describe.each([
  ['its parent ends', ({ parent }) => parent.dispose()],
  ['its signal aborts', ({ controller }) => controller.abort()],
  ['something that it holds is evicted', ({ user }) => evict(user, 'ann')],
])('when %s, a call lets go at once', (_, interrupt) => {
  function interrupted() {
    const { user, repo, ticker } = wiring();
    const [parent, controller] = [registry.open(), new AbortController()];
    const call = start(parent, () => [repo(), ticker()], { signal: controller.signal });
    interrupt({ user, parent, controller });
    expect([call.lifetime.signal.aborted, alive()]).toEqual([true, []]);
    return call;
  }

  test('and is still fulfilled as its work is', async () => {
    const call = interrupted();
    expect(await isPending(call.result)).toBe(true);
    call.resolve('sent');
    await expect(call.result).resolves.toBe('sent');
  });

  test('and is still rejected as its work is', async () => {
    const call = interrupted();
    call.reject(offline);
    await expect(call.result).rejects.toBe(offline);
  });
});

test('a call leaves no listener on its signal', async () => {
  const { signal } = new AbortController();
  const [add, remove] = [
    vi.spyOn(signal, 'addEventListener'),
    vi.spyOn(signal, 'removeEventListener'),
  ];
  await withLifetime(registry, () => {}, { signal });
  expect(add).toHaveBeenCalledOnce();
  expect(remove.mock.calls).toEqual(add.mock.calls);
});

describe('an eviction', () => {
  test('leaves the calls that hold none of it, even one that began a call which does', () => {
    const { user, repo } = wiring();
    let inner;
    const outer = start(registry, (own) => [repo('bob'), (inner = start(own, () => repo()))]);
    evict(user, 'ann');
    expect([outer.lifetime.ended, inner.lifetime.ended]).toEqual([false, true]);
    expect(alive()).toEqual(['api bob', 'repo bob']);
  });

  test('by the work itself waits until that returns', () => {
    const { user, repo } = wiring();
    const call = start(registry, () => {
      const own = repo();
      evict(user, 'ann');
      own.use();
    });
    expect([call.lifetime.ended, alive()]).toEqual([true, []]);
  });

  test('reaches a call that holds it through a scope which it opened', () => {
    const [User, Repo] = [new Scope<string>('user'), new Injector('repo')];
    const { user, repo } = wiring();
    registry.register(Repo, (_, { key }) => repo(key), { scope: User });
    const call = start(registry, (own) => Repo.injectWith(User.open(own, 'ann'), () => {}));
    evict(user, 'ann');
    expect([call.lifetime.ended, alive()]).toEqual([true, []]);
  });

  test.each([
    ['the registry', () => registry],
    ['a component', () => registry.create(component('app', currentLifetime))],
    ['an opened lifetime', () => registry.open()],
  ])('lets a later call under %s go on until the screens have left', (_, parentOf) => {
    const { user, repo } = wiring();
    const page = screen(() => repo());
    evict(user, 'ann');
    const call = start(parentOf(), () => repo());
    expect(call.lifetime.ended).toBe(false);
    void page.dispose();
    expect([call.lifetime.ended, alive()]).toEqual([true, []]);
  });
});
