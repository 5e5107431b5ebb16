import type { Lifetime } from '@ninelives/api';
import { currentLifetime, lazyDep, newDep, rcDep } from '@ninelives/core';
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

/** A component whose `db` opens, on a socket, when the test settles the attempt. */
function database(kind: typeof newDep) {
  const attempts: (ReturnType<typeof deferred<void>> & { signal: AbortSignal })[] = [];
  const app = component('app', () => {
    const socket = rcDep(() => make('socket'));
    const db = kind(async ({ signal }) => {
      const [attempt, used] = [deferred(), socket()];
      attempts.push({ ...attempt, signal });
      await attempt.promise;
      return make('db', used);
    });
    return { db };
  });
  return { app, attempts };
}

describe.each(Object.entries({ lazyDep, rcDep }))('an async %s', (_, kind) => {
  test('is built once for readers at the same time, who share one promise', async () => {
    const { app, attempts } = database(kind);
    const [first, second] = [screen(() => app().db()), screen(() => app().db())];
    expect(second.value).toBe(first.value);
    attempts[0].resolve();
    expect(await first.value).toMatchObject({ name: 'db', open: true });
    expect(screen(() => app().db()).value).toBe(first.value);
    expect(attempts).toHaveLength(1);
  });

  test('carries on while one of its readers stays', async () => {
    const { app, attempts } = database(kind);
    const [first, second] = [screen(() => app().db()), screen(() => app().db())];
    await first.dispose();
    expect(attempts[0].signal.aborted).toBe(false);
    attempts[0].resolve();
    expect((await second.value).open).toBe(true);
  });

  test('rejects for all its readers, who no longer hold it', async () => {
    const { app, attempts } = database(kind);
    const failed = [screen(() => app().db()), screen(() => app().db())];
    attempts[0].reject(failure);
    for (const { value } of failed) await expect(value).rejects.toBe(failure);
    const retry = screen(() => app().db());
    attempts[1].resolve();
    await retry.value;
    for (const { dispose } of failed) await dispose();
    expect(alive()).toEqual(['socket', 'db']);
    await retry.dispose();
    expect(alive()).toEqual([]);
  });

  test.each(['resolve', 'reject'] as const)(
    'is not disturbed when an attempt that was left comes to %s',
    async (outcome) => {
      const { app, attempts } = database(kind);
      if (kind === rcDep) registry.create(() => app());
      const closing = screen(() => app().db()).dispose();
      const { value } = screen(() => app().db());
      attempts[0][outcome](undefined);
      await closing;
      attempts[1].resolve();
      expect((await value).open).toBe(true);
      expect(screen(() => app().db()).value).toBe(value);
      expect(alive()).toEqual(['socket', 'db']);
    },
  );
});

describe.each(Object.entries({ newDep, lazyDep, rcDep }))('an async %s', (_, kind) => {
  test('has its resolved value disposed, synchronously', async () => {
    const { app, attempts } = database(kind);
    const { value, dispose } = screen(() => app().db());
    attempts[0].resolve();
    await value;
    expect(attempts[0].signal.aborted).toBe(false);
    dispose();
    expect(disposed).toEqual(['db', 'socket']);
    expect(attempts[0].signal.aborted).toBe(true);
  });

  test('gives the resolved value to its dispose option, and nothing after a rejection', async () => {
    const dispose = vi.fn();
    const app = component('app', () => ({
      good: kind(async () => 'value', { dispose }),
      bad: kind(() => Promise.reject(failure), { dispose }),
    }));
    await screen(() => [app().good(), app().bad()]).dispose();
    expect(dispose.mock.calls).toEqual([['value']]);
  });

  test('is aborted when left mid-flight, and what still arrives is disposed first', async () => {
    const { app, attempts } = database(kind);
    const closing = screen(() => app().db()).dispose();
    expect(attempts[0].signal.aborted).toBe(true);
    expect(await isPending(closing)).toBe(true);
    expect(alive()).toEqual(['socket']);
    attempts[0].resolve();
    await closing;
    expect(disposed).toEqual(['db', 'socket']);
  });

  test('ends promptly if it honours its signal, and so does the one that awaits it', async () => {
    const app = component('app', () => {
      const inner = kind(
        ({ signal }) => new Promise((_, reject) => signal.addEventListener('abort', reject)),
      );
      return { outer: kind(async () => await inner()) };
    });
    expect(await isPending(screen(() => app().outer()).dispose())).toBe(false);
  });

  test('releases what it held when it rejects, and tries again at the next read', async () => {
    const { app, attempts } = database(kind);
    const { lifetime, value } = screen(() => app().db());
    attempts[0].reject(failure);
    const retry = value.catch((error) => {
      expect(error).toBe(failure);
      expect(disposed).toEqual(['socket']);
      const second = lifetime.run(() => app().db());
      attempts[1].resolve();
      return second;
    });
    expect((await retry).open).toBe(true);
    expect(attempts.map(({ signal }) => signal.aborted)).toEqual([true, false]);
  });

  test('causes no unhandled rejection when nobody awaits it', async () => {
    const unhandled = vi.fn();
    process.once('unhandledRejection', unhandled);
    const app = component('app', () => ({
      plain: kind(() => Promise.reject(failure)),
      hooked: kind(() => Promise.reject(failure), { init() {} }),
      badHook: kind(async () => 1, { init: () => raise(failure) }),
    }));
    screen(() => Object.values(app()).map((read) => read()));
    screen(() => Object.values(app()).map((read) => read())).dispose();
    await settle();
    process.off('unhandledRejection', unhandled);
    expect(unhandled).not.toHaveBeenCalled();
  });

  test('is closed after all if the injection that started it fails', async () => {
    const { app, attempts } = database(kind);
    thrownBy(() => screen(() => [app().db(), raise(failure)]));
    expect(attempts[0].signal.aborted).toBe(true);
    attempts[0].resolve();
    await settle();
    expect(disposed).toEqual(['db', 'socket']);
  });

  test('has no current lifetime after an await, until run brings its own back', async () => {
    const app = component('app', () => {
      const socket = rcDep(() => make('socket'));
      const repo = kind(async (lifetime) => {
        await settle();
        expect([codeOf(currentLifetime), codeOf(socket)]).toEqual(['NO_LIFETIME', 'NO_LIFETIME']);
        expect(lifetime.run(currentLifetime)).toBe(lifetime);
        return make('repo', lifetime.run(socket));
      });
      return { repo };
    });
    const { value, dispose } = screen(() => app().repo());
    await value;
    expect(alive()).toEqual(['socket', 'repo']);
    dispose();
    expect(disposed).toEqual(['repo', 'socket']);
  });

  test('can acquire nothing once it has been left', async () => {
    const app = component('app', () => {
      const socket = rcDep(() => make('socket'));
      return { repo: kind(({ run }) => settle().then(() => run(socket))) };
    });
    const { value, dispose } = screen(() => app().repo());
    await dispose();
    await expect(value).rejects.toMatchObject({ code: 'ENDED' });
    expect(built()).toEqual([]);
  });

  test('that passes on the promise or the value of another leaves it to that one', async () => {
    const app = component('app', () => {
      const db = rcDep(async () => make('db'));
      return { db, promise: kind(() => db()), value: kind(async () => await db()) };
    });
    const { value, dispose } = screen(() => [app().promise(), app().value()]);
    await Promise.all(value);
    await dispose();
    expect(disposed).toEqual(['db']);
  });
});

test('the registry waits for a late value, and for its async disposer', async () => {
  const opened = deferred<ReturnType<typeof makeSlow>>();
  const app = component('app', () => ({ db: rcDep(() => opened.promise) }));
  registry.create(() => app().db());
  const closing = registry.dispose();
  const db = makeSlow('db');
  opened.resolve(db);
  expect(await isPending(closing)).toBe(true);
  expect(disposed).toEqual(['db']);
  db.finish();
  await closing;
});

test('a reader that catches a rejection lives on, and closes in order', async () => {
  const app = component('app', () => {
    const remote = rcDep(() => Promise.reject(failure));
    const local = rcDep(() => make('local'));
    return { store: rcDep(({ run }) => remote().catch(() => make('store', run(local)))) };
  });
  const { value, dispose } = screen(() => app().store());
  expect((await value).open).toBe(true);
  await dispose();
  expect(disposed).toEqual(['store', 'local']);
});

test('a rejection is not kept for a keepAlive period', async () => {
  const factory = vi.fn(async () => 'up').mockRejectedValueOnce(failure);
  const app = component('app', () => ({ dep: rcDep(factory, { keepAlive: Infinity }) }));
  const { value, dispose } = screen(() => app().dep());
  dispose();
  await expect(value).rejects.toBe(failure);
  expect(await screen(() => app().dep()).value).toBe('up');
});

test('an async value counts as new from when it resolves', async () => {
  const app = component('app', () => ({
    slow: rcDep(() => settle().then(() => make('slow'))),
    quick: rcDep(() => make('quick')),
  }));
  const { value, dispose } = screen(() => [app().slow(), app().quick()]);
  await value[0];
  dispose();
  expect(disposed).toEqual(['slow', 'quick']);
});

describe('async deps that wait', () => {
  const after =
    (read: () => unknown) =>
    async ({ run }: Lifetime) => {
      await settle();
      return await run(read);
    };

  test.each([lazyDep, rcDep])(
    'on each other reject with CYCLE, and its path (%#)',
    async (kind) => {
      const app = component('app', () => {
        const a = kind(after(() => b()));
        const b = kind(after(() => c()));
        const c = kind(after(() => a()));
        return { a, b, c };
      });
      await expect(screen(() => app().a()).value).rejects.toMatchObject({
        code: 'CYCLE',
        path: expect.toSatisfy((path) =>
          ['app.a,app.b,app.c,app.a', 'app.c,app.a,app.b,app.c'].includes(path.join()),
        ),
      });
    },
  );

  test('on each other reject with CYCLE when started by different readers', async () => {
    const app = component('app', () => {
      const a = rcDep(after(() => b()));
      const b = rcDep(after(() => a()));
      return { a, b };
    });
    const outcomes = await Promise.allSettled([
      screen(() => app().a()).value,
      screen(() => app().b()).value,
    ]);
    expect(outcomes).toMatchObject(Array(2).fill({ reason: { code: 'CYCLE' } }));
  });

  test.each([
    ['before any await', (read: () => unknown) => async () => await read()],
    ['after an await', after],
  ])('on themselves %s reject with CYCLE', async (_, factory) => {
    const app = component('app', () => {
      const a = rcDep(factory(() => a()));
      return { a };
    });
    await expect(screen(() => app().a()).value).rejects.toMatchObject({
      code: 'CYCLE',
      path: ['app.a', 'app.a'],
    });
  });

  test.each([
    ['an async newDep', (read: () => unknown) => newDep(after(read))],
    ['a newDep that passes the promise on', (read: () => unknown) => newDep(() => read())],
  ])('on each other through %s reject with CYCLE', async (_, define) => {
    const app = component('app', () => {
      const a = rcDep(after(() => between()));
      const between = define(() => a());
      return { a };
    });
    await expect(screen(() => app().a()).value).rejects.toMatchObject({ code: 'CYCLE' });
  });

  test('on a third do not', async () => {
    const opened = deferred<string>();
    const third = vi.fn(() => opened.promise);
    const app = component('app', () => {
      const shared = rcDep(third);
      const left = rcDep(after(shared));
      const right = rcDep(after(() => Promise.all([shared(), left()])));
      return { top: rcDep(async () => Promise.all([left(), right(), shared()])) };
    });
    const { value } = screen(() => app().top());
    await settle();
    opened.resolve('x');
    expect(await value).toEqual(['x', ['x', 'x'], 'x']);
    expect(third).toHaveBeenCalledTimes(1);
  });

  test('on one that has resolved do not, though it holds them', async () => {
    const app = component('app', () => {
      const first = rcDep(async () => ({ second: second() }));
      const second = rcDep(after(() => first().then(() => 'done')));
      return { first };
    });
    const { second } = await screen(() => app().first()).value;
    expect(await second).toBe('done');
  });
});

test('the readers of an async dep with no hooks get the very promise that its factory made', () => {
  const promise = Promise.resolve();
  const app = component('app', () => ({ ready: rcDep(() => promise) }));
  expect(screen(() => app().ready()).value).toBe(promise);
});

test('async deps that hold each other only through a value that is ready are no CYCLE', async () => {
  const gate = deferred();
  const app = component('app', () => {
    const first = rcDep(async ({ run }) => (await 0, await run(second)));
    const handle = rcDep(() => ({ started: first() }));
    const second = rcDep(async () => (handle(), await gate.promise, 'done'));
    return { handle, second };
  });
  const { started } = screen(() => (app().second(), app().handle())).value;
  await settle();
  gate.resolve();
  expect(await started).toBe('done');
});
