import { Injector } from '@ninelives/api';
import {
  ComponentProvider,
  currentLifetime,
  DependencyRegistry,
  lazyDep,
  rcDep,
} from '@ninelives/core';
import { describe, expect, test, vi } from 'vitest';
import {
  codeOf,
  component,
  deferred,
  isPending,
  raise,
  registry,
  screen,
  settle,
  thrownBy,
} from './harness.js';
import { alive, built, disposed, make, makeSlow } from './ledger.js';

const failure = new Error('failure');
const Chat = new Injector<unknown>('chat');
const delegateOf = <D>(injector: Injector<D>, lifetime = registry.open()) =>
  injector.injectWith(lifetime, (delegate) => delegate);
const chat = () => component('app', () => ({ socket: rcDep(() => make('socket')) }));

test('create gives the provider, and holds what it reads until the registry ends', () => {
  const app = chat();
  const provider = {};
  expect(new DependencyRegistry(provider).create((given) => given)).toBe(provider);
  const socket = screen(() => registry.create(() => app().socket()));
  socket.dispose();
  expect(socket.value.open).toBe(true);
  registry.dispose();
  expect(disposed).toEqual(['socket']);
});

describe('a delegate', () => {
  test('is made once, at first use, from the provider', () => {
    const makeDelegate = vi.fn((provider) => ({ provider }));
    expect(registry.register(Chat, makeDelegate)).toBe(registry);
    expect(makeDelegate).not.toHaveBeenCalled();
    expect(delegateOf(Chat)).toBe(delegateOf(Chat));
    expect(makeDelegate.mock.calls).toEqual([[registry.create((provider) => provider)]]);
  });

  test('is made once even if it is undefined', () => {
    const makeDelegate = vi.fn();
    registry.register(Chat, makeDelegate);
    expect([delegateOf(Chat), delegateOf(Chat)]).toEqual([undefined, undefined]);
    expect(makeDelegate).toHaveBeenCalledTimes(1);
  });

  test("is made under the registry's lifetime, which outlasts a failed first injection", () => {
    const app = chat();
    registry.register(Chat, () => app().socket());
    const lifetime = registry.open();
    thrownBy(() => Chat.injectWith(lifetime, () => raise(failure)));
    lifetime.dispose();
    expect(alive()).toEqual(['socket']);
    registry.dispose();
    expect(alive()).toEqual([]);
  });

  test('that fails to be made releases what it read, and is tried again', () => {
    const app = chat();
    let attempts = 0;
    registry.register(Chat, () => (app().socket(), attempts++ ? 'up' : raise(failure)));
    expect(thrownBy(() => delegateOf(Chat))).toBe(failure);
    expect(disposed).toEqual(['socket']);
    expect(delegateOf(Chat)).toBe('up');
  });

  test('may be made from another, which stays when it fails', () => {
    const app = chat();
    const Outer = new Injector('outer');
    registry.register(Chat, () => app().socket());
    registry.register(Outer, () => Chat.injectWith(currentLifetime(), () => raise(failure)));
    expect(thrownBy(() => delegateOf(Outer))).toBe(failure);
    expect(delegateOf(Chat)).toMatchObject({ open: true });
  });

  test.each(['__proto__', 'constructor'])('may be registered under the name %s', (name) => {
    const injector = new Injector(name);
    expect(codeOf(() => delegateOf(injector))).toBe('NOT_REGISTERED');
    registry.register(injector, () => name);
    expect(delegateOf(injector)).toBe(name);
  });
});

describe('a fallback', () => {
  test('is made once for each registry that has no registration', () => {
    const fallback = vi.fn(() => ({}));
    const Log = new Injector('log', { fallback });
    expect(delegateOf(Log)).toBe(delegateOf(Log));
    expect(delegateOf(Log, new DependencyRegistry().open())).not.toBe(delegateOf(Log));
    expect(fallback.mock.calls).toEqual([[], []]);
  });

  test('gives way to a registration, even a later one', () => {
    const Log = new Injector('log', { fallback: () => 'fallback' });
    expect(delegateOf(Log)).toBe('fallback');
    registry.register(Log, () => 'registered');
    expect(delegateOf(Log)).toBe('registered');
  });

  test('does not stand in for a registration that has yet to load', () => {
    const Log = new Injector('log', { fallback: () => 'fallback' });
    registry.registerLazy(Log, async () => () => 'loaded');
    expect(codeOf(() => delegateOf(Log))).toBe('NOT_LOADED');
  });
});

describe('a lazy registration', () => {
  test('is fetched once, on load, and its delegate is made at first use', async () => {
    const chunk = deferred<() => string>();
    const [fetch, makeDelegate] = [vi.fn(() => chunk.promise), vi.fn(() => 'delegate')];
    expect(registry.registerLazy(Chat, fetch)).toBe(registry);
    expect(fetch).not.toHaveBeenCalled();

    const loads = [registry.load(Chat), registry.load(Chat)];
    expect(await isPending(Promise.race(loads))).toBe(true);
    expect(codeOf(() => delegateOf(Chat))).toBe('NOT_LOADED');
    chunk.resolve(makeDelegate);
    expect(await Promise.all([...loads, registry.load(Chat)])).toEqual(Array(3).fill(undefined));
    await registry.load(Chat);
    expect(makeDelegate).not.toHaveBeenCalled();

    expect([delegateOf(Chat), delegateOf(Chat)]).toEqual(['delegate', 'delegate']);
    expect([fetch.mock.calls.length, makeDelegate.mock.calls.length]).toEqual([1, 1]);
  });

  test.each([
    ['rejects', () => Promise.reject(failure)],
    ['throws', () => raise(failure)],
  ])('whose fetch %s is tried again, and a prefetch need not be awaited', async (_, fail) => {
    const fetch = vi.fn(async () => () => 'delegate');
    registry.registerLazy(Chat, fetch.mockImplementationOnce(fail).mockImplementationOnce(fail));
    registry.load(Chat);
    await settle();
    await expect(registry.load(Chat)).rejects.toBe(failure);
    await registry.load(Chat);
    expect(delegateOf(Chat)).toBe('delegate');
  });

  test('that arrives after the end of the registry builds nothing', async () => {
    const app = chat();
    registry.registerLazy(Chat, async () => () => app().socket());
    await Promise.allSettled([registry.load(Chat), registry.dispose()]);
    expect(built()).toEqual([]);
  });

  test('may bring a provider of its own, whose components end like any other', async () => {
    const app = chat();
    class SearchProvider extends ComponentProvider {
      search = this.componentWrapper(() => ({
        index: rcDep(() => make('index', app().socket()), { keepAlive: Infinity }),
      }));
    }
    const Search = new Injector<SearchProvider>('search');
    await registry.registerLazy(Search, async () => () => new SearchProvider()).load(Search);
    const lifetime = registry.open();
    Search.injectWith(lifetime, (provider) => provider.search().index());
    lifetime.dispose();
    expect(alive()).toEqual(['socket', 'index']);
    registry.dispose();
    expect(disposed).toEqual(['index', 'socket']);
  });

  test('load has nothing to do for a plain registration or a fallback', async () => {
    const makeDelegate = vi.fn();
    await registry.register(Chat, makeDelegate).load(Chat);
    await registry.load(new Injector('log', { fallback: makeDelegate }));
    expect(makeDelegate).not.toHaveBeenCalled();
  });
});

describe('the end of a registry', () => {
  test('ends open lifetimes before what create and delegates hold', () => {
    const item = component('item', (name: string) => lazyDep(() => make(name))());
    const { lifetime } = screen(({ onDispose }) => onDispose(() => disposed.push('screen')));
    registry.create(() => item('created'));
    registry.register(Chat, () => item('delegate'));
    delegateOf(Chat, lifetime);
    registry.dispose();
    expect(lifetime.ended).toBe(true);
    expect(disposed).toEqual(['screen', 'created', 'delegate']);
  });

  test('ends what a builder read of its own after those who hold the component', async () => {
    const item = component('item', () => lazyDep(() => make('exposed'))());
    screen(({ onDispose }) => (item(), onDispose(() => disposed.push('screen'))));
    await registry.dispose();
    expect(disposed).toEqual(['screen', 'exposed']);
  });

  test('is awaited by await using', async () => {
    const slow = makeSlow('slow');
    const block = (async () => {
      await using own = registry;
      own.create(() => component('app', () => lazyDep(() => slow)())());
    })();
    expect(await isPending(block)).toBe(true);
    slow.finish();
    await block;
    expect(disposed).toEqual(['slow']);
  });

  test('may come from a factory, whose value is disposed all the same', () => {
    const app = component('app', () => ({ dep: rcDep(() => (registry.dispose(), make('dep'))) }));
    expect(codeOf(() => screen(() => app().dep()))).toBe('ENDED');
    expect(disposed).toEqual(['dep']);
  });
});

describe('isolation', () => {
  class RequestProvider extends ComponentProvider {
    constructor(private readonly user: string) {
      super();
    }
    session = this.componentWrapper(
      () => {
        const token = rcDep(() => make(this.user));
        const profile = rcDep(({ run }) => settle().then(() => run(token).name));
        return { token, profile };
      },
      { keepAlive: Infinity },
    );
  }
  const Session = new Injector<RequestProvider>('session');
  const boot = (user: string) =>
    new DependencyRegistry(new RequestProvider(user)).register(Session, (provider) => provider);

  test('interleaved registries of one provider class share nothing, and end apart', async () => {
    const registries = ['a', 'b', 'c'].map(boot);
    const profiles = registries.map((own) =>
      Session.injectWith(own.open(), ({ session }) => session().profile()),
    );
    expect(await Promise.all(profiles)).toEqual(['a', 'b', 'c']);
    await registries[1].dispose();
    expect(alive()).toEqual(['a', 'c']);
    await Promise.all(registries.map((own) => own.dispose()));
  });

  test('a reloaded wiring registers again on a new registry, and the old socket closes', async () => {
    const connect = (own: ReturnType<typeof boot>) =>
      Session.injectWith(own.open(), ({ session }) => session().token());
    const old = boot('old');
    connect(old);
    await using reloaded = boot('new');
    connect(reloaded);
    await old.dispose();
    expect(alive()).toEqual(['new']);
  });

  test('an injector is matched by name, even from a second copy of the api', async () => {
    vi.resetModules();
    const copy = await import('@ninelives/api');
    expect(copy.Injector).not.toBe(Injector);

    registry.register(Chat, () => 'first').register(new copy.Injector('other'), () => 'second');
    await registry.load(new copy.Injector('chat'));
    expect(delegateOf(new copy.Injector('chat'))).toBe('first');
    expect(delegateOf(new Injector('chat'))).toBe('first');
    expect(delegateOf(new Injector('other'))).toBe('second');
  });

  test("no field of a provider is touched, and none clashes with the library's", () => {
    class Plain extends ComponentProvider {
      registry = 'mine';
      app = this.componentWrapper(() => this.registry);
    }
    const provider = new Plain();
    expect(new DependencyRegistry(provider).create(({ app }) => app())).toBe('mine');
    expect(Object.keys(provider)).toEqual(['registry', 'app']);
  });
});
