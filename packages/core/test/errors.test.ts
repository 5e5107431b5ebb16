import { Injector } from '@ninelives/api';
import {
  ComponentProvider,
  currentLifetime,
  DependencyRegistry,
  InjectionError,
  keyedDep,
  lazyDep,
  newDep,
  rcDep,
} from '@ninelives/core';
import { describe, expect, test, vi } from 'vitest';
import { codeOf, component, inject, registry, screen, settle, thrownBy } from './harness.js';
import { alive, built, disposed, make } from './ledger.js';

const kinds = Object.entries({ newDep, lazyDep, rcDep });
const Chat = new Injector<unknown>('chat');
const injectChat = () => Chat.injectWith(registry.open(), (delegate) => delegate);

/** The message, less the hint that development builds add on a line of its own. */
const factsOf = (work: () => unknown) => thrownBy(work).message.split('\n')[0];

describe('a path', () => {
  class AppProvider extends ComponentProvider {
    app = this.componentWrapper(() => ({
      socket: rcDep((lifetime) => Chat.injectWith(lifetime, () => {})),
    }));
    room = this.componentWrapper<{ repo(): void }, unknown>(() => {
      const app = this.app();
      return { ...app, repo: newDep(() => app.socket()) };
    });
  }
  const failIn = (key: unknown) =>
    thrownBy(() =>
      new DependencyRegistry(new AppProvider()).create(({ room }) => room(key).repo()),
    );

  test('names each step by its field, key and property, outermost first', () => {
    const error = failIn('a');
    expect(error).toBeInstanceOf(InjectionError);
    expect(error).toBeInstanceOf(Error);
    expect(error).toMatchObject({
      name: 'InjectionError',
      code: 'NOT_REGISTERED',
      path: ['room("a").repo', 'app.socket'],
    });
    expect(error.message).toMatch(/^NOT_REGISTERED: .*room\("a"\)\.repo → app\.socket/);
  });

  class User {}
  test.each([
    [7, '7'],
    [0, '0'],
    [null, 'null'],
    ['', '""'],
    ['say "hi"', '"say \\"hi\\""'],
    [{ b: [1, 'x'], a: true }, '{"a":true,"b":[1,"x"]}'],
  ])('shows the key %o as %s', (key, shown) => {
    expect(failIn(key).path?.[0]).toBe(`room(${shown}).repo`);
  });

  test.each([
    [Symbol('s'), 'Symbol'],
    [User, 'User'],
    [new User(), 'User'],
  ])('shows the key %o by the name %s', (key, name) => {
    expect(failIn(key).path?.[0]).toContain(`room(${name}`);
  });

  test('prefers the name option, marks a dep that has no name, and runs no getter', () => {
    const getter = vi.fn();
    const app = component('app', () => {
      const hidden = lazyDep(() => injectChat());
      const deps = { listed: rcDep(() => hidden(), { name: 'chosen' }) };
      return Object.defineProperty(deps, 'trap', { get: getter, enumerable: true });
    });
    const { path } = thrownBy(() => screen(() => app().listed()));
    expect(path).toEqual(['app.chosen', 'app.(unnamed)']);
    expect(getter).not.toHaveBeenCalled();
  });

  test('runs through builders, and is empty outside any', () => {
    const inner = component('inner', () => newDep(injectChat, { name: 'dep' })());
    const outer = component('outer', () => inner());
    expect(thrownBy(() => screen(() => outer())).path).toEqual(['outer', 'inner', 'inner.dep']);
    expect(thrownBy(injectChat).path).toEqual([]);
  });
});

describe('NOT_REGISTERED', () => {
  test('names the injector and those that are registered', () => {
    expect(factsOf(injectChat)).toMatch(/^NOT_REGISTERED: chat/);
    registry.register(new Injector('a'), () => 1).registerLazy(new Injector('b'), vi.fn());
    expect(factsOf(injectChat)).toBe('NOT_REGISTERED: chat (registered: a, b)');
  });

  test('is a rejection from load', async () => {
    await expect(registry.load(Chat)).rejects.toMatchObject({ code: 'NOT_REGISTERED' });
  });
});

test('NOT_LOADED names the injector', () => {
  registry.registerLazy(Chat, vi.fn());
  expect(factsOf(injectChat)).toBe('NOT_LOADED: chat');
});

describe('DUPLICATE', () => {
  test('names an injector that is registered twice, and the first registration stands', () => {
    registry.register(Chat, () => 'first');
    expect(factsOf(() => registry.register(new Injector('chat'), vi.fn()))).toBe('DUPLICATE: chat');
    expect(codeOf(() => registry.registerLazy(Chat, vi.fn()))).toBe('DUPLICATE');
    expect(injectChat()).toBe('first');
  });

  test('refuses a provider that has a registry, and does that one no harm', () => {
    const provider = registry.create((given) => given);
    expect(factsOf(() => new DependencyRegistry(provider))).toMatch(/^DUPLICATE: .*provider/);
    expect(screen(() => component('app', () => 'up')()).value).toBe('up');
  });
});

describe('NO_LIFETIME', () => {
  test('comes from a wrapper or an rcDep, built or not, and builds nothing', () => {
    const app = component('app', () => ({ socket: rcDep(() => make('socket')) }));
    expect(thrownBy(app)).toMatchObject({ code: 'NO_LIFETIME', path: ['app'] });
    const { socket } = screen(() => app()).value;
    expect(codeOf(app)).toBe('NO_LIFETIME');
    expect(thrownBy(socket)).toMatchObject({ code: 'NO_LIFETIME', path: ['app.socket'] });
    expect(built()).toEqual([]);
    screen(socket);
    expect(codeOf(socket)).toBe('NO_LIFETIME');
  });

  test('comes from currentLifetime', () => {
    expect(thrownBy(currentLifetime)).toMatchObject({ code: 'NO_LIFETIME', path: [] });
  });

  test.each(['disposable', 'option', 'cleanup', 'rc', 'wrapper', 'nested', 'async'] as const)(
    'comes from a newDep that needs an owner, and leaks nothing: %s',
    async (name) => {
      const app = component('app', () => {
        const socket = rcDep(() => make('socket'));
        const disposable = newDep(() => make('model'));
        return {
          disposable,
          option: newDep(() => ({ inner: make('inner') }), { dispose: (v) => v.inner.close() }),
          cleanup: newDep(({ onDispose }) => onDispose(() => {})),
          rc: newDep(() => [socket()]),
          wrapper: newDep(() => void app()),
          nested: newDep(() => [disposable()]),
          async: newDep(async () => make('late')),
        };
      });
      const { code, path } = thrownBy(screen(() => app()).value[name]);
      expect([code, path?.[0]]).toEqual(['NO_LIFETIME', `app.${name}`]);
      await settle();
      expect(alive()).toEqual([]);
    },
  );
});

describe.each([...kinds, ['keyedDep', keyedDep] as const])('NO_COMPONENT', (name, kind) => {
  const define = () => kind(vi.fn());

  test(`comes from a ${name} defined at the top, in an injection, or in a factory`, () => {
    expect(codeOf(define)).toBe('NO_COMPONENT');
    expect(codeOf(() => screen(define))).toBe('NO_COMPONENT');
    for (const [, outer] of kinds) {
      const app = component('app', () => ({ dep: outer(define) }));
      const error = thrownBy(() => screen(() => app().dep()));
      expect(error).toMatchObject({ code: 'NO_COMPONENT', path: ['app.dep'] });
    }
  });
});

describe('ENDED', () => {
  test('names the lifetime', () => {
    const [named, unnamed] = [registry.open('checkout'), registry.open()];
    registry.dispose();
    expect(factsOf(() => inject(named, vi.fn()))).toBe('ENDED: checkout');
    expect(factsOf(() => inject(unnamed, vi.fn()))).toMatch(/^ENDED[ -~]*$/);
  });

  test.each(kinds)('names the component of a %s that was kept past its end', (_, kind) => {
    const room = component('room', (id: string) => ({ dep: kind(() => make(id)) }));
    const { value, dispose } = screen(() => (room('a').dep(), room('a')));
    dispose();
    screen(() => room('a'));
    expect(factsOf(() => screen(value.dep))).toMatch(/^ENDED: room\("a"\)/);
    expect(codeOf(value.dep)).toMatch(kind === rcDep ? /ENDED|NO_LIFETIME/ : /ENDED/);
    expect(built()).toEqual(['a']);
  });

  test.each(kinds)('comes from reading a %s for a lifetime that has just ended', (_, kind) => {
    const app = component('app', () => ({ dep: kind(() => make('dep')) }));
    const { dep } = screen(() => app()).value;
    const readLate = () => {
      const lifetime = registry.open();
      inject(lifetime, () => (lifetime.dispose(), dep()));
    };
    expect([codeOf(readLate), built()]).toEqual(['ENDED', []]);
    screen(dep);
    expect([codeOf(readLate), built()]).toEqual(['ENDED', ['dep']]);
  });

  test('comes from every use of an ended registry but dispose', async () => {
    const app = component('app', vi.fn());
    await registry.register(Chat, vi.fn()).dispose();
    const uses = [
      () => registry.open(),
      () => registry.create(vi.fn()),
      () => registry.register(new Injector('a'), vi.fn()),
      () => registry.registerLazy(new Injector('b'), vi.fn()),
      () => new DependencyRegistry().create(() => app()),
    ];
    for (const use of uses) expect(factsOf(use)).toMatch(/^ENDED[ -~]*$/);
    await expect(registry.load(Chat)).rejects.toMatchObject({ code: 'ENDED' });
    await expect(registry.dispose()).resolves.toBeUndefined();
  });
});

describe('CYCLE', () => {
  test.each(kinds)('shows the way round for %ss, and leaves them usable', (_, kind) => {
    let cyclic = true;
    const app = component('app', () => {
      const socket = rcDep(() => make('socket'));
      const a = kind(() => (socket(), b()));
      const b = kind((): string => (cyclic ? a() : 'up'));
      return { entry: kind(() => a()), a, b };
    });
    registry.create(() => app());
    expect(thrownBy(() => screen(() => app().entry()))).toMatchObject({
      code: 'CYCLE',
      path: ['app.entry', 'app.a', 'app.b', 'app.a'],
    });
    expect(disposed).toEqual(['socket']);
    cyclic = false;
    expect(screen(() => app().entry()).value).toBe('up');
  });

  test('shows the way round for builders', () => {
    const room = component('room', (id: number): unknown => room(1 - id));
    expect(thrownBy(() => screen(() => room(0)))).toMatchObject({
      code: 'CYCLE',
      path: ['room(0)', 'room(1)', 'room(0)'],
    });
  });

  test('is found through a nested injection', () => {
    const app = component('app', () => ({ a: lazyDep((): unknown => screen(() => app().a())) }));
    expect(codeOf(() => screen(() => app().a()))).toBe('CYCLE');
  });

  test('names a delegate that needs itself', () => {
    registry.register(Chat, injectChat);
    expect(factsOf(injectChat)).toMatch(/^CYCLE: .*chat/);
  });
});

describe('TOO_DEEP', () => {
  test('allows 500 nested builders, and not 501', () => {
    const level = component('level', (left: number): number => (left > 1 ? level(left - 1) : 1));
    const { code, path } = thrownBy(() => screen(() => level(501)));
    expect([code, path?.[0], path?.at(-1)]).toEqual(['TOO_DEEP', 'level(501)', 'level(1)']);
    expect(screen(() => level(500)).value).toBe(1);
  });

  test.each(kinds)('allows 500 nested %ss, and not 501', (_, kind) => {
    const app = component('app', () => {
      const chain = [kind(() => 1)];
      for (let at = 0; at < 500; at++) chain.push(kind(() => chain[at]() + 1));
      return chain;
    });
    expect(codeOf(() => screen(() => app()[500]()))).toBe('TOO_DEEP');
    expect(screen(() => app()[499]()).value).toBe(500);
  });

  test('counts through nested injections, and releases what was built on the way', () => {
    const level = component('level', (depth: number): unknown => {
      lazyDep(() => make('part'))();
      const next = () => level(depth + 1);
      return depth % 2 ? inject(currentLifetime(), next) : next();
    });
    expect(codeOf(() => screen(() => level(0)))).toBe('TOO_DEEP');
    expect([built().length, alive()]).toEqual([499, []]);
  });
});

describe('BAD_ARGUMENT', () => {
  test.each([undefined, 'chat'])('comes from %o given as an injector', async (injector) => {
    const expected = /^BAD_ARGUMENT: .*injector/;
    expect(() => registry.register(injector as never, vi.fn())).toThrow(expected);
    expect(() => registry.registerLazy(injector as never, vi.fn())).toThrow(expected);
    await expect(registry.load(injector as never)).rejects.toThrow(expected);
  });

  test('comes from a lazy registration that loads a module instead of a function', async () => {
    registry.registerLazy(Chat, async () => ({ default: vi.fn() }) as never);
    await expect(registry.load(Chat)).rejects.toThrow(/^BAD_ARGUMENT: .*load/);
  });
});
