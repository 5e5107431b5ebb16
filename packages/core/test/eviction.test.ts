import { Injector, Scope } from '@ninelives/api';
import { evict, invalidate, keyedDep, lazyDep, newDep, rcDep, refresh } from '@ninelives/core';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { codeOf, component, inject, registry, screen } from './harness.js';
import { alive, built, make } from './ledger.js';
import { follow, server } from './live.js';

beforeEach(() => void vi.useFakeTimers());

const keepAlive = 60_000;

/** An app that lasts, a user who is kept alive, and an inbox that is built from the user. */
function signedIn() {
  const app = component('app', () => ({
    http: rcDep(() => make('http'), { keepAlive }),
    greeting: lazyDep(() => make('greeting', user('ann').api())),
  }));
  const user = component(
    'user',
    (id: string) => {
      const api = lazyDep(() => make(`api ${id}`, app().http()));
      return { api, draft: rcDep(() => make(`draft ${id}`, api()), { keepAlive }) };
    },
    { keepAlive },
  );
  const inbox = component(
    'inbox',
    (id: string) => {
      const api = user(id).api();
      return { mail: lazyDep(() => make(`mail ${id}`, api)) };
    },
    { keepAlive },
  );
  registry.create(() => app());
  return { app, user, inbox };
}

describe('an evicted component, with all that is built from it,', () => {
  test('ends at once if it is idle, and leaves what it used and other keys', () => {
    const { app, user, inbox } = signedIn();
    void screen(() => [user('ann').draft(), inbox('ann').mail(), app().greeting()]).dispose();
    void screen(() => user('bob').api()).dispose();
    evict(user, 'ann');
    expect(alive()).toEqual(['http', 'api bob']);
    evict(user);
    expect([alive(), vi.getTimerCount()]).toEqual([['http'], 1]);
  });

  test('serves its holders and new readers, and ends with the last', () => {
    const { user, inbox } = signedIn();
    const view = follow(() => user('ann').draft());
    evict(user, 'ann');
    const later = screen(() => [user('ann').draft(), inbox('ann').mail()]);
    expect([view.moves, later.value[0]]).toEqual([0, view.value]);
    void view.leave();
    expect(alive()).toEqual(['http', 'api ann', 'draft ann', 'mail ann']);
    void later.dispose();
    expect([alive(), vi.getTimerCount()]).toEqual([['http'], 1]);
  });

  test('is not kept by a lazyDep that another component builds later', () => {
    const { app, user } = signedIn();
    const view = screen(() => user('ann').api());
    evict(user, 'ann');
    const later = screen(() => app().greeting());
    void view.dispose();
    expect(alive()).toEqual(['http', 'api ann', 'greeting']);
    void later.dispose();
    expect(alive()).toEqual(['http']);
  });

  test('keeps a lazyDep of its own that is built later, read with a lifetime or without', () => {
    const { user, inbox } = signedIn();
    const view = screen(() => [user('ann'), inbox('ann')]);
    evict(user, 'ann');
    expect(view.value[1].mail().use().name).toBe('mail ann');
    void view.dispose();
    expect(alive()).toEqual(['http']);
  });

  test('is followed by an ordinary one', () => {
    const { user } = signedIn();
    void screen(() => user('ann').draft()).dispose();
    evict(user, 'ann');
    void screen(() => user('ann').draft()).dispose();
    expect(alive()).toEqual(['http', 'api ann', 'draft ann']);
  });

  test('includes an earlier instance that is stale and still held', () => {
    const { user } = signedIn();
    const noteEvicted = vi.fn();
    screen(() => user('ann').api()).lifetime.seam().follower = { noteEvicted };
    invalidate(user, 'ann');
    evict(user, 'bob');
    expect(noteEvicted).not.toHaveBeenCalled();
    evict(user, 'ann');
    expect(noteEvicted).toHaveBeenCalledOnce();
  });

  test('is not built again by what is eager, even if it is then invalidated', () => {
    const { user } = signedIn();
    const [Session, Sync] = [new Scope<string>('session'), new Injector('sync')];
    registry.register(Sync, (_, { key }) => user(key).draft(), { scope: Session, eager: true });
    const poller = component('poller', () => lazyDep(() => user('ann').api(), { eager: true }));
    registry.create(() => poller());
    const session = Session.open(registry, 'ann');
    evict(user, 'ann');
    expect(alive()).toEqual(['http', 'api ann', 'draft ann']);
    invalidate(user, 'ann');
    void session.dispose();
    expect([alive(), built().length]).toEqual([['http'], 3]);
  });

  test('is kept by a delegate only for as long as that has injections', () => {
    const { user } = signedIn();
    const Account = new Injector('account');
    const delegate = vi.fn(() => user('ann'));
    const lifetime = registry.register(Account, delegate).open();
    Account.injectWith(lifetime, (account) => account.api());
    evict(user, 'ann');
    Account.injectWith(lifetime, (account) => account.draft());
    expect([alive().length, delegate.mock.calls.length]).toEqual([3, 1]);
    void lifetime.dispose();
    expect(alive()).toEqual(['http']);
    Account.injectWith(registry.open(), (account) => account.api());
    expect(delegate).toHaveBeenCalledTimes(2);
  });
});

describe.each([lazyDep, rcDep])('an evicted $name', (kind) => {
  const depsOf = (build) => screen(() => component('app', build)()).value;

  test('ends with its last user, though its component stays', () => {
    const { token } = depsOf(() => ({ token: kind(() => make('token'), { keepAlive }) }));
    const view = screen(token);
    evict(token);
    expect(alive()).toEqual(['token']);
    void view.dispose();
    expect(alive()).toEqual([]);
  });

  test('may be one key of a keyedDep, or all', () => {
    const { row } = depsOf(() => ({ row: keyedDep((id) => kind(() => make(id), { keepAlive })) }));
    void screen(() => [...'abc'].map(row)).dispose();
    evict(row, 'b');
    expect(alive()).toEqual(['a', 'c']);
    evict(row);
    expect(alive()).toEqual([]);
  });

  test('reaches the factory that is reading it', () => {
    const { model } = depsOf(() => {
      const token = kind(() => (evict(token), make('token')), { keepAlive });
      return { model: rcDep(() => make('model', token()), { keepAlive }) };
    });
    const view = screen(model);
    expect(alive()).toEqual(['token', 'model']);
    void view.dispose();
    expect(alive()).toEqual([]);
  });

  test.each(['before', 'during'])(
    'passes that on to its successor, if %s a refresh',
    async (when) => {
      const api = server('tasks');
      const { tasks } = depsOf(() => ({ tasks: kind(api.load, { keepAlive }) }));
      const view = follow(tasks);
      await api.answer();
      if (when === 'before') evict(tasks);
      void refresh(tasks);
      if (when === 'during') evict(tasks);
      await api.answer();
      expect(alive()).toEqual(['tasks 2']);
      await view.leave();
      expect(alive()).toEqual([]);
    },
  );
});

test('a lazyDep that evicts itself in a read that holds nothing is not disposed under that read', () => {
  const { token } = screen(() =>
    component('app', () => ({ token: lazyDep(() => (evict(token), make('token'))) }))(),
  ).value;
  expect(token().open).toBe(true);
});

describe('a lifetime that would let go', () => {
  function call(select) {
    const lifetime = registry.open('call');
    lifetime.seam().follower = { noteEvicted: lifetime.dispose };
    inject(lifetime, select);
    return lifetime;
  }

  test('is told if it holds any of what is evicted', () => {
    const { app, user, inbox } = signedIn();
    const calls = [() => inbox('ann').mail(), () => app().http(), () => user('bob')].map(call);
    evict(user, 'ann');
    expect(calls.map(({ ended }) => ended)).toEqual([true, false, false]);
  });

  test('and comes later is told by the next evict', () => {
    const { user } = signedIn();
    screen(() => user('ann').api());
    evict(user, 'ann');
    const late = call(() => user('ann').api());
    evict(user, 'ann');
    expect(late.ended).toBe(true);
  });

  test('and comes later is told when the last screen has left', () => {
    const { user } = signedIn();
    const views = [screen(() => user('ann').api()), screen(() => user('ann').draft())];
    evict(user, 'ann');
    const late = call(() => user('ann').draft());
    void views[0].dispose();
    expect(late.ended).toBe(false);
    void views[1].dispose();
    expect([late.ended, alive()]).toEqual([true, ['http']]);
  });
});

test('what is not alive is left alone, and the next read is an ordinary one', () => {
  const { user } = signedIn();
  evict(user, 'ann');
  void screen(() => user('ann').api()).dispose();
  expect(alive()).toEqual(['http', 'api ann']);
});

test('any other target is BAD_ARGUMENT', () => {
  const app = component('app', () => ({ model: newDep(() => 1), own: rcDep((own) => own) }));
  const { lifetime, value } = screen(() => app());
  const calls = [
    [value.model],
    [lifetime.run(value.own)],
    [lifetime],
    [value.own, 1],
    [() => {}],
    [],
  ];
  for (const args of calls) expect(codeOf(() => evict(...args))).toBe('BAD_ARGUMENT');
});
