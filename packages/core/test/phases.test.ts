import { currentLifetime, lazyDep, newDep, rcDep } from '@ninelives/core';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import {
  codeOf,
  component,
  deferred,
  raise,
  registry,
  screen,
  settle,
  thrownBy,
} from './harness.js';
import { alive, built, disposed, make, type Service } from './ledger.js';

const failure = new Error('failure');
const kinds = Object.entries({ newDep, lazyDep, rcDep });

let log: string[];
beforeEach(() => void (log = []));

/** Hooks that log their calls. The wire hook also reads `wired`. */
const hooks = (wired?: () => unknown) => ({
  wire: ({ name }: Service) => void (log.push(`wire ${name}`), wired?.()),
  init: ({ name }: Service) => void log.push(`init ${name}`),
});

describe.each(kinds)('the hooks of a %s', (_, kind) => {
  test('run after the outermost factory: every wire, then every init', () => {
    const app = component('app', () => {
      const a = kind(() => make('a'), hooks());
      const b = kind(() => make('b', a()), hooks());
      return { top: kind(() => (b(), log.push('factory returns'))) };
    });
    screen(() => (app().top(), log.push('read returns')));
    expect(log.join()).toBe('factory returns,wire a,wire b,init a,init b,read returns');
  });

  test.each(['wire', 'init'])('run once an instance, under its lifetime: %s', (phase) => {
    const hook = vi.fn((own) => expect(currentLifetime()).toBe(own));
    const app = component('app', () => ({ dep: kind((own) => own, { [phase]: hook }) }));
    screen(() => [app().dep(), app().dep()]);
    expect(hook).toHaveBeenCalledTimes(kind === newDep ? 2 : 1);
  });

  test.each(['wire', 'init'])('hold what they read for as long as the value: %s', (phase) => {
    const app = component('app', () => {
      const socket = rcDep(() => make('socket'));
      const hook = (value: Service) => value.uses.push(socket());
      return { dep: kind(() => make('dep'), { [phase]: hook }) };
    });
    const { dispose } = screen(() => app().dep());
    expect(alive()).toEqual(['dep', 'socket']);
    dispose();
    expect(disposed).toEqual(['dep', 'socket']);
  });

  test.each(['wire', 'init'])('undo the read if they throw, and it is tried again: %s', (phase) => {
    const hook = vi.fn().mockImplementationOnce(() => raise(failure));
    const app = component('app', () => {
      const socket = rcDep(() => make('socket'));
      const dep = kind(() => make('dep', socket()), { [phase]: hook });
      return { top: lazyDep(() => make('top', dep())) };
    });
    registry.create(() => app());
    screen(() => {
      expect(thrownBy(app().top)).toBe(failure);
      expect(disposed).toEqual(['top', 'dep', 'socket']);
      expect(app().top().uses[0].open).toBe(true);
    });
    expect(hook).toHaveBeenCalledTimes(2);
  });

  test('run when an async value resolves, before its readers get it', async () => {
    const opened = deferred();
    const app = component('app', () => ({
      db: kind(() => opened.promise.then(() => make('db')), hooks()),
    }));
    const { value } = screen(() => app().db());
    await settle();
    expect(log).toEqual([]);
    opened.resolve();
    await value.then(({ name }) => log.push(`got ${name}`));
    expect(log).toEqual(['wire db', 'init db', 'got db']);
  });

  test('reject an async value if they throw, which is disposed and tried again', async () => {
    const init = vi.fn().mockImplementationOnce(() => raise(failure));
    const app = component('app', () => ({ db: kind(async () => make('db'), { init }) }));
    await expect(screen(() => app().db()).value).rejects.toBe(failure);
    expect(disposed).toEqual(['db']);
    expect((await screen(() => app().db()).value).open).toBe(true);
  });

  test('do not run for a value that arrives after its end', async () => {
    const app = component('app', () => ({ db: kind(async () => make('db'), hooks()) }));
    await screen(() => app().db()).dispose();
    expect([log, disposed]).toEqual([[], ['db']]);
  });
});

test('two objects get each other through wire, before either is initialised', () => {
  const app = component('app', () => {
    const init = (value: { peer?: { peer?: unknown } }) =>
      log.push(`${value.peer?.peer === value}`);
    const a = rcDep(() => ({}), { wire: (value) => Object.assign(value, { peer: b() }), init });
    const b = rcDep(() => ({}), { wire: (value) => Object.assign(value, { peer: a() }), init });
    return { a };
  });
  screen(() => app().a());
  expect(log).toEqual(['true', 'true']);
});

test('what wire builds is wired too, and initialised first, as a dependency', () => {
  const app = component('app', () => {
    const c = rcDep(() => make('c'), hooks());
    const b = rcDep(() => make('b'), hooks(c));
    return { a: rcDep(() => make('a'), hooks(b)) };
  });
  screen(() => app().a());
  expect(log.join()).toBe('wire a,wire b,wire c,init c,init b,init a');
});

test('dependencies are initialised first even through a dep with no hooks', () => {
  const app = component('app', () => {
    const c = rcDep(() => make('c'), hooks());
    const b = newDep(() => [c()]);
    return { a: rcDep(() => make('a'), hooks(b)) };
  });
  screen(() => app().a());
  expect(log.join()).toBe('wire a,wire c,init c,init a');
});

test.each(['parent', 'child'] as const)(
  'in a ring entered at the %s, what a factory was given is initialised first',
  (entry) => {
    const app = component('app', () => {
      const parent = rcDep(() => make('parent', child()), hooks());
      const child = rcDep(() => make('child'), hooks(parent));
      return { parent, child };
    });
    screen(() => app()[entry]());
    expect(log.join()).toBe('wire child,wire parent,init child,init parent');
  },
);

test('what init reads is ready when it gets it', () => {
  const app = component('app', () => {
    const late = rcDep(() => make('late'), hooks());
    return { first: rcDep(() => 1, { init: () => log.push(`got ${late().name}`) }) };
  });
  screen(() => app().first());
  expect(log).toEqual(['wire late', 'init late', 'got late']);
});

test('each read of an injection has phases of its own', () => {
  const app = component('app', () => {
    const a = rcDep(() => make('a'), hooks());
    return { a, b: rcDep(() => make('b', a()), hooks()) };
  });
  screen(() => [app().a(), app().b()]);
  expect(log.join()).toBe('wire a,init a,wire b,init b');
});

test('a failed wire leaves nothing initialised, and spares older values', () => {
  const app = component('app', () => {
    const old = lazyDep(() => make('old'));
    const good = rcDep(() => make('good', old()), hooks());
    return { old, bad: rcDep(() => make('bad', good()), { wire: () => raise(failure) }) };
  });
  screen(() => app().old());
  expect(thrownBy(() => screen(() => app().bad()))).toBe(failure);
  expect([log, alive()]).toEqual([['wire good'], ['old']]);
});

test('after a factory throws, what survives it gets its hooks and the rest does not', () => {
  const app = component('app', () => {
    const stays = lazyDep(() => make('stays'), hooks());
    const goes = rcDep(() => make('goes'), hooks());
    return { stays, bad: rcDep(() => [stays(), goes(), raise(failure)]) };
  });
  registry.create(() => app());
  expect(thrownBy(() => screen(() => app().bad()))).toBe(failure);
  screen(() => app().stays());
  expect([log, built()]).toEqual([
    ['wire stays', 'init stays'],
    ['stays', 'goes'],
  ]);
});

test('hooks that build without end are TOO_DEEP', () => {
  const app = component('app', () => {
    const wired = newDep(() => 1, { wire: () => void wired() });
    const initialised = newDep(() => 1, { init: () => void initialised() });
    return { wired, initialised };
  });
  expect(codeOf(() => screen(() => app().wired()))).toBe('TOO_DEEP');
  expect(codeOf(() => screen(() => app().initialised()))).toBe('TOO_DEEP');
});

describe('an eager lazyDep', () => {
  test('is built with its component, in the order of definition, and ends with it', () => {
    const app = component('app', () => {
      const first = lazyDep(() => make('first', later()), { eager: true, ...hooks() });
      const later = rcDep(() => make('later'));
      lazyDep(() => make('unlisted'), { eager: true });
      return { first, idle: lazyDep(() => make('idle'), { eager: false }) };
    });
    const { value, dispose } = screen(() => app());
    expect(built()).toEqual(['later', 'first', 'unlisted']);
    expect(value.first().open).toBe(true);
    expect(log).toEqual(['wire first', 'init first']);
    dispose();
    expect(disposed).toEqual(['unlisted', 'first', 'later']);
  });

  test('is built once for each component, even if the builder reads it', () => {
    const room = component('room', (id: string) => lazyDep(() => make(id), { eager: true })());
    screen(() => [room('a'), room('b')]).dispose();
    screen(() => room('a'));
    expect(built()).toEqual(['a', 'b', 'a']);
  });

  test('may read its own component', () => {
    const app = component('app', () => ({
      http: lazyDep(() => make('http')),
      poller: lazyDep(() => make('poller', app().http()), { eager: true }),
    }));
    screen(() => app()).dispose();
    expect(disposed).toEqual(['poller', 'http']);
  });

  test('that throws undoes its component, which is tried again', () => {
    const factory = vi.fn().mockImplementationOnce(() => raise(failure));
    const build = () => [() => make('first'), factory].map((f) => lazyDep(f, { eager: true }));
    const app = component('app', build, { keepAlive: Infinity });
    screen(() => expect(thrownBy(app)).toBe(failure));
    expect(disposed).toEqual(['first']);
    screen(() => app());
    expect(factory).toHaveBeenCalledTimes(2);
  });

  test('may be any one of very many', () => {
    const factory = vi.fn();
    const build = () => Array.from({ length: 20_000 }, () => lazyDep(factory, { eager: true }));
    const app = component('app', build);
    screen(() => app());
    expect(factory).toHaveBeenCalledTimes(20_000);
  }, 60_000);
});
