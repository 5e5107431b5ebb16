import { keyedDep, lazyDep, newDep, rcDep } from '@ninelives/core';
import { describe, expect, test, vi } from 'vitest';
import { codeOf, component, raise, registry, screen, thrownBy } from './harness.js';
import { alive, built, disposed, make, makeSlow } from './ledger.js';

const failure = new Error('failure');
const declare = (kind: typeof rcDep, options = {}) =>
  component('app', () => ({ item: keyedDep((id: string) => kind(() => make(id), options)) }));

test('over lazyDep, each key is built once and ends with the component', () => {
  const app = declare(lazyDep);
  const keeper = screen(() => app());
  screen(() => [...'aba'].map(app().item)).dispose();
  expect(keeper.value.item('a').open).toBe(true);
  expect(keeper.value.item('c').open).toBe(true);
  keeper.dispose();
  expect(disposed).toEqual(['c', 'b', 'a']);
});

test('over rcDep, each key is shared, ends with its last holder, and is built anew', () => {
  const app = declare(rcDep);
  const both = screen(() => [...'ab'].map(app().item));
  expect(screen(() => app().item('a')).value).toBe(both.value[0]);
  both.dispose();
  expect(alive()).toEqual(['a']);
  screen(() => app().item('b'));
  expect(built()).toEqual(['a', 'b', 'b']);
});

test('over newDep, each read is built, and ends with its reader', () => {
  const app = declare(newDep);
  const first = screen(() => [...'aa'].map(app().item));
  screen(() => app().item('a'));
  first.dispose();
  expect([disposed, alive()]).toEqual([['a', 'a'], ['a']]);
});

test('each key has its own keepAlive period', () => {
  vi.useFakeTimers();
  const app = declare(rcDep, { keepAlive: 100 });
  screen(() => [...'ab'].map(app().item)).dispose();
  vi.advanceTimersByTime(50);
  screen(() => app().item('a')).dispose();
  vi.advanceTimersByTime(50);
  expect([built(), alive()]).toEqual([['a', 'b'], ['a']]);
});

test('each component has its own values', () => {
  const room = component('room', (id: string) => ({
    item: keyedDep((key: number) => lazyDep(() => id + key)),
  }));
  expect(screen(() => [room('a').item(1), room('b').item(1)]).value).toEqual(['a1', 'b1']);
});

test('define runs only for a key that has no value', () => {
  const define = vi.fn((id: string) => rcDep(() => id));
  const app = component('app', () => ({ item: keyedDep(define) }));
  registry.create(() => app());
  screen(() => [...'aab'].map(app().item)).dispose();
  screen(() => app().item('a'));
  expect(define.mock.calls).toEqual([['a'], ['b'], ['a']]);
});

test('the end of an old value does not touch the one built while it was closing', async () => {
  const app = component('app', () => ({
    item: keyedDep((id: string) => {
      return rcDep(() => (id === 'user' ? makeSlow(id, app().item('used')) : make(id)));
    }),
  }));
  registry.create(() => app());
  const old = screen(() => app().item('user') as ReturnType<typeof makeSlow>);
  const closing = old.dispose();
  const fresh = screen(() => app().item('used'));
  old.value.finish();
  await closing;
  expect(screen(() => app().item('used')).value).toBe(fresh.value);
  expect(alive()).toEqual(['used']);
});

test('a value that the cleanup of a failed attempt built is the one that is shared', () => {
  let attempts = 0;
  const app = component('app', () => ({
    item: keyedDep((id: string) =>
      rcDep(({ onDispose }) => {
        if (attempts++) return make(id);
        onDispose(() => screen(() => app().item(id)));
        throw failure;
      }),
    ),
  }));
  thrownBy(() => screen(() => app().item('a')));
  screen(() => app().item('a'));
  expect(built()).toEqual(['a']);
});

test('define may choose among deps that exist, which keep their own identity', () => {
  const app = component('app', () => {
    const [eu, us] = ['eu', 'us'].map((name) => rcDep(() => make(name)));
    return { eu, region: keyedDep((country: string) => (country === 'us' ? us : eu)) };
  });
  registry.create(() => app());
  const { value, dispose } = screen(() => [...['fr', 'de', 'us'].map(app().region), app().eu()]);
  expect(value.map(({ name }) => name)).toEqual(['eu', 'eu', 'us', 'eu']);
  expect(built()).toEqual(['eu', 'us']);
  dispose();
  expect(alive()).toEqual([]);
});

describe.each(Object.entries({ newDep, lazyDep, rcDep }))('over %s', (_, kind) => {
  test('a key may read other keys, and reading itself is a CYCLE that shows the keys', () => {
    const app = component('app', () => {
      const sum = keyedDep((n: number) => kind((): number => (n ? n + sum(n - 1) : 0)));
      const flip = keyedDep((n: number) => kind((): number => flip(1 - n)));
      return { sum, flip };
    });
    expect(screen(() => app().sum(4)).value).toBe(10);
    expect(thrownBy(() => screen(() => app().flip(0)))).toMatchObject({
      code: 'CYCLE',
      path: ['app.flip(0)', 'app.flip(1)', 'app.flip(0)'],
    });
  });

  test('a failure of define or of the factory is not cached', () => {
    const step = vi.fn();
    const app = component('app', () => ({ item: keyedDep(() => (step(), kind(() => step()))) }));
    const { item } = screen(() => app()).value;
    step.mockImplementationOnce(() => raise(failure));
    expect(thrownBy(() => screen(() => item(1)))).toBe(failure);
    step.mockReturnValueOnce(0).mockImplementationOnce(() => raise(failure));
    expect(thrownBy(() => screen(() => item(1)))).toBe(failure);
    step.mockReturnValue('up');
    expect(screen(() => item(1)).value).toBe('up');
  });

  test('a value holds the component, and nothing is read after its end', () => {
    const keeper = screen(() => declare(kind)());
    const reader = screen(() => keeper.value.item('a'));
    keeper.dispose();
    screen(() => keeper.value.item('b')).dispose();
    reader.dispose();
    for (const key of 'ac')
      expect(codeOf(() => screen(() => keeper.value.item(key)))).toBe('ENDED');
    expect([built(), alive()]).toEqual([['a', 'b'], []]);
  });
});

test('a dep that was read before define gave it for a key keeps its own name', () => {
  const app = component('app', () => {
    const shared = rcDep(() => byKey('a'));
    const byKey = keyedDep<string, unknown>(() => shared);
    return { shared };
  });
  expect(thrownBy(() => screen(() => app().shared())).path).toEqual(['app.shared', 'app.shared']);
});

test('over newDep, define runs at each read, and after a failure', () => {
  const define = vi.fn((id: string) => newDep(() => id));
  const app = component('app', () => ({ item: keyedDep(define) }));
  screen(() => [app().item('a'), app().item('a')]);
  expect(define).toHaveBeenCalledTimes(2);
});

test('define may choose a newDep that has been read before', () => {
  const app = component('app', () => {
    const fresh = newDep(() => make('fresh'));
    return { fresh, item: keyedDep(() => fresh) };
  });
  screen(() => [app().fresh(), app().item(1)]);
  expect(alive()).toEqual(['fresh', 'fresh']);
});
