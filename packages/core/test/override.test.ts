import {
  currentLifetime,
  DependencyRegistry,
  invalidate,
  keyedDep,
  lazyDep,
  newDep,
  override,
  rcDep,
} from '@ninelives/core';
import { describe, expect, test, vi } from 'vitest';
import {
  codeOf,
  component,
  OpenProvider,
  raise,
  registry,
  screen,
  settle,
  thrownBy,
} from './harness.js';
import { alive, built, disposed, make, makeSlow, Service } from './ledger.js';

const failure = new Error('failure');

function declare(kind: typeof rcDep, options = {}) {
  return component('app', () => {
    const socket = rcDep(() => make('socket'));
    const http = kind<Service>(() => make('real', socket()), options);
    return { http, repo: newDep(() => make('repo', http())), label: 'app' };
  });
}

describe.each([
  ['newDep', newDep, { built: 2, kept: 0 }],
  ['lazyDep', lazyDep, { built: 1, kept: 1 }],
  ['rcDep', rcDep, { built: 1, kept: 0 }],
] as const)('an overridden %s', (_, kind, expected) => {
  test('keeps its kind, and the original is never built', () => {
    const app = declare(kind);
    override(app, { http: () => make('fake') });
    registry.create(() => app());
    screen(() => [app().http(), app().http()]).dispose();
    expect(built()).toEqual(Array(expected.built).fill('fake'));
    expect(alive()).toHaveLength(expected.kept);
  });

  test('reaches readers inside the component, and in those that it is passed on to', () => {
    const app = declare(kind);
    const room = component('room', () => ({ ...app() }));
    override(app, { http: () => make('fake') });
    const { value } = screen(() => [app().repo().uses[0].name, room().http().name]);
    expect(value).toEqual(['fake', 'fake']);
  });

  test('keeps its options', () => {
    const options = { init: vi.fn(), wire: vi.fn(), dispose: vi.fn((http) => http.close()) };
    const app = declare(kind, options);
    override(app, { http: () => make('fake') });
    const { value, dispose } = screen(() => app().http());
    dispose();
    for (const hook of Object.values(options)) expect(hook.mock.calls).toEqual([[value]]);
  });

  test.each<[string, (original: () => Service) => unknown, string[]]>([
    ['returns it', (original) => original(), ['real', 'socket']],
    ['wraps it with no disposer', (original) => ({ inner: original() }), ['real', 'socket']],
    [
      'wraps it and disposes of it',
      (original) => {
        const inner = original();
        return { [Symbol.dispose]: () => (disposed.push('wrapper'), inner.close()) };
      },
      ['wrapper', 'real', 'socket'],
    ],
  ])('has its original disposed once when the replacement %s', (_, replace, order) => {
    const app = declare(kind);
    override(app, { http: replace as never });
    const { dispose } = screen(() => app().http());
    expect(alive()).toEqual(['socket', 'real']);
    dispose();
    expect(disposed).toEqual(order);
  });

  test.each([{}, { dispose: (http: Service) => http.close() }])(
    'has its original disposed when the replacement then throws (%#)',
    (options) => {
      const app = declare(kind, options);
      override(app, { http: (original) => (original(), raise(failure)) });
      expect(thrownBy(() => screen(() => app().http()))).toBe(failure);
      expect(disposed).toEqual(['real', 'socket']);
    },
  );

  test('gives the original factory its lifetime, even after an await', async () => {
    const app = component('app', () => ({
      db: kind(async (own) => (expect(currentLifetime()).toBe(own), make('db'))),
    }));
    override(app, {
      db: async (original) => (await settle(), { inner: await original() }) as never,
    });
    const { value, dispose } = screen(() => app().db());
    await value;
    await dispose();
    expect(disposed).toEqual(['db']);
  });
});

test('an original is left alone if its dep opted out, or only passed it on', () => {
  const supplied = { [Symbol.dispose]: vi.fn() };
  const app = component('app', () => {
    const socket = lazyDep(() => make('socket'));
    return { optedOut: rcDep(() => supplied, { dispose: false }), alias: rcDep(() => socket()) };
  });
  const wrap = (original: () => unknown) => ({ inner: original() }) as never;
  override(app, { optedOut: wrap, alias: wrap });
  registry.create(() => app());
  screen(() => [app().optedOut(), app().alias()]).dispose();
  expect(supplied[Symbol.dispose]).not.toHaveBeenCalled();
  expect(alive()).toEqual(['socket']);
});

test('an async original that rejects fails the read, and nothing else', async () => {
  const app = component('app', () => ({ db: rcDep(() => Promise.reject(failure)) }));
  override(app, { db: (original) => original() });
  await expect(screen(() => app().db()).value).rejects.toBe(failure);
});

test('overrides stack, and apply to every key', () => {
  const room = component('room', (id: string) => ({ title: lazyDep(() => id) }));
  override(room, { title: (original) => `${original()}1` });
  override(room, { title: (original) => `${original()}2` });
  expect(screen(() => [room('a').title(), room('b').title()]).value).toEqual(['a12', 'b12']);
});

test('stacked overrides that each wrap the value dispose it once', () => {
  const app = declare(rcDep);
  override(app, { http: (original) => original() });
  override(app, { http: (original) => ({ inner: original() }) as never });
  screen(() => app().http()).dispose();
  expect(disposed).toEqual(['real', 'socket']);
});

test('an eager dep is replaced before it is built', () => {
  const app = declare(lazyDep as never, { eager: true });
  override(app, { http: () => make('fake') });
  screen(() => app());
  expect(built()).toEqual(['fake']);
});

test('an override belongs to one provider', () => {
  class AppProvider extends OpenProvider {
    app = this.component('app', () => ({ name: lazyDep(() => 'real') }));
  }
  const providers = [new AppProvider(), new AppProvider()];
  override(providers[0].app, { name: () => 'fake' });
  const names = providers.map((own) => new DependencyRegistry(own).create(() => own.app().name()));
  expect(names).toEqual(['fake', 'real']);
});

test('it is TOO_LATE while a component is alive, and changes nothing', () => {
  const app = declare(lazyDep);
  const { dispose } = screen(() => app());
  const error = thrownBy(() => override(app, { http: () => make('refused') }));
  expect(error).toMatchObject({ code: 'TOO_LATE', path: ['app'] });
  dispose();
  screen(() => app().http()).dispose();
  override(app, { http: () => make('fake') });
  screen(() => app().http());
  expect(built()).toEqual(['socket', 'real', 'fake']);
});

test('it is TOO_LATE for an idle component, but not for one that is closing', () => {
  const idle = component('idle', () => ({}), { keepAlive: Infinity });
  const closing = component('closing', () => {
    currentLifetime().onDispose(settle);
    return { name: lazyDep(() => 'real') };
  });
  screen(() => [idle(), closing()]).dispose();
  expect(codeOf(() => override(idle, {}))).toBe('TOO_LATE');
  override(closing, { name: () => 'fake' });
  expect(screen(() => closing().name()).value).toBe('fake');
});

test.each([newDep, lazyDep, rcDep])(
  'it is TOO_LATE for a dep that the builder read (%#)',
  (kind) => {
    const app = component('app', () => {
      const http = kind(() => make('real'));
      return { http, first: http() };
    });
    override(app, { http: () => make('fake') });
    expect(() => screen(() => app())).toThrow(/^TOO_LATE: .*http/);
    expect(alive()).toEqual([]);
  },
);

test.each(['unknown', 'label', 'http'])('%s is no dep that the component defines', (name) => {
  const app = declare(lazyDep);
  const room = component('room', () => ({ ...app() }));
  override(room, { [name]: vi.fn() });
  expect(() => screen(() => room())).toThrow(new RegExp(`^BAD_ARGUMENT: .*${name}`));
});

test('a component that has ended may be overridden while it is still closing', () => {
  const app = component('app', () => ({ http: lazyDep(() => makeSlow('real')) }));
  const { value, dispose } = screen(() => app().http());
  dispose();
  override(app, { http: () => make('fake') });
  expect(screen(() => app().http()).value.name).toBe('fake');
  value.finish();
});

test('a provider, or a dep that is being built, is refused in place of a wrapper', () => {
  const refusal = (wrong) => codeOf(() => override(wrong, {}));
  const app = component('app', () => {
    const dep = lazyDep(() => refusal(dep));
    return { dep };
  });
  expect(registry.create(refusal)).toBe('BAD_ARGUMENT');
  expect(screen(() => app().dep()).value).toBe('BAD_ARGUMENT');
});

test.each([
  ['its dispose option ends only the replacement', { dispose: (it) => it.end() }, ['replacement']],
  ['dispose: false ends neither', { dispose: false }, []],
])('when a replacement wraps the original of a dep, %s', (_, options, expected) => {
  const ended: string[] = [];
  const original = {
    end: () => ended.push('original'),
    [Symbol.dispose]: () => ended.push('symbol'),
  };
  const app = component('app', () => ({ db: rcDep(() => original, options) }));
  override(app, { db: (read) => (read(), { end: () => ended.push('replacement') }) as never });
  screen(() => app().db()).dispose();
  expect(ended).toEqual(expected);
});

test('a pooled original that was taken over is disposed by the next dep that returns it', () => {
  const pooled = { [Symbol.dispose]: vi.fn() };
  const [taken, plain] = ['taken', 'plain'].map((name) =>
    component(name, () => ({ db: rcDep(() => pooled) })),
  );
  override(taken, { db: (read) => (read(), { [Symbol.dispose]: vi.fn() }) });
  screen(() => taken().db()).dispose();
  screen(() => plain().db()).dispose();
  expect(pooled[Symbol.dispose]).toHaveBeenCalledOnce();
});

describe('an overridden keyedDep', () => {
  const declareKeyed = (kind: typeof rcDep, options = {}) =>
    component('app', () => {
      const avatar = keyedDep((user: string) => kind<Service>(() => make(`real ${user}`), options));
      return { avatar, card: newDep(() => make('card', avatar('ann'))) };
    });

  test.each([
    ['newDep', newDep, { built: ['ann', 'ann', 'bob'], kept: [] }],
    ['lazyDep', lazyDep, { built: ['ann', 'bob'], kept: ['ann', 'bob'] }],
    ['rcDep', rcDep, { built: ['ann', 'bob'], kept: [] }],
  ])('is given each key, and keeps its kind, a %s', (_, kind, expected) => {
    const app = declareKeyed(kind);
    override(app, { avatar: (_, user) => make(user) });
    registry.create(() => app());
    screen(() => ['ann', 'ann', 'bob'].map(app().avatar)).dispose();
    expect({ built: built(), kept: alive() }).toEqual(expected);
  });

  test('keeps its options, and reaches readers inside the component', () => {
    const init = vi.fn();
    const app = declareKeyed(rcDep, { init });
    override(app, { avatar: (_, user) => make(`fake ${user}`) });
    const [avatar] = screen(() => app().card()).value.uses;
    expect([avatar.name, init.mock.calls]).toEqual(['fake ann', [[avatar]]]);
  });

  test('may leave some keys to the original, and stacks', () => {
    const app = declareKeyed(rcDep);
    override(app, { avatar: (original, user) => (user === 'ann' ? make('fake') : original()) });
    override(app, { avatar: (original) => ({ inner: original() }) as never });
    screen(() => ['ann', 'bob'].map(app().avatar)).dispose();
    expect(disposed).toEqual(['real bob', 'fake']);
  });

  test('is replaced again when a key is built anew', () => {
    const app = declareKeyed(lazyDep);
    override(app, { avatar: (_, user) => make(`fake ${user}`) });
    const { avatar } = registry.create(() => app());
    screen(() => avatar('ann')).dispose();
    invalidate(avatar, 'ann');
    screen(() => avatar('ann'));
    expect([built(), alive()]).toEqual([['fake ann', 'fake ann'], ['fake ann']]);
  });

  test('leaves a dep that it only chooses as it is for its other readers', () => {
    const app = component('app', () => {
      const guest = rcDep(() => make('guest'));
      return { guest, avatar: keyedDep<string, Service>(() => guest) };
    });
    override(app, { avatar: (original, user) => (user === 'ann' ? make('fake') : original()) });
    const { value, dispose } = screen(() => [
      ...['ann', 'ann', 'bob'].map(app().avatar),
      app().guest(),
    ]);
    expect(value.map(({ name }) => name)).toEqual(['fake', 'fake', 'guest', 'guest']);
    dispose();
    expect(disposed).toEqual(['guest', 'fake']);
  });

  test('is still refused if define gives no dep', () => {
    const app = component('app', () => ({ avatar: keyedDep((user) => user as never) }));
    override(app, { avatar: vi.fn() });
    expect(() => screen(() => app().avatar('ann'))).toThrow(/^BAD_ARGUMENT: .*define/);
  });

  test('is TOO_LATE if the builder has read a key, and refused where it is only passed on', () => {
    const app = component('app', () => {
      const avatar = keyedDep((user: string) => newDep(() => user));
      return { avatar, first: avatar('ann') };
    });
    const room = component('room', () => ({ ...app() }));
    override(room, { avatar: vi.fn() });
    expect(() => screen(() => room())).toThrow(/^BAD_ARGUMENT: .*avatar/);
    override(app, { avatar: vi.fn() });
    expect(() => screen(() => app())).toThrow(/^TOO_LATE: .*avatar/);
  });
});
