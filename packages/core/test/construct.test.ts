import { construct, lazyDep, newDep, rcDep } from '@ninelives/core';
import { expect, test, vi } from 'vitest';
import { component, screen } from './harness.js';
import { alive, built, make } from './ledger.js';

class Arguments {
  readonly all: unknown[];
  constructor(...all: unknown[]) {
    this.all = all;
  }
}

test('deps of every kind are read in order, at each call and not before', () => {
  const app = component('app', () => {
    const deps = [newDep, lazyDep, rcDep].map((kind, at) => kind(() => make(`${at}`)));
    return { made: newDep(construct(Arguments, ...deps)) };
  });
  screen(() => app());
  expect(built()).toEqual([]);
  const { value, dispose } = screen(() => [app().made(), app().made()]);
  expect(value[0]).toBeInstanceOf(Arguments);
  expect(value[1].all).toMatchObject([{ name: '0' }, { name: '1' }, { name: '2' }]);
  expect(built()).toEqual(['0', '1', '2', '0']);
  dispose();
  expect(alive()).toEqual(['1']);
});

test('other values pass as they are: functions are not called, and nothing is disposed', () => {
  const untouched = vi.fn();
  const wrapper = component('other', untouched);
  const values = [0, null, undefined, 'text', untouched, wrapper, { [Symbol.dispose]: untouched }];
  const app = component('app', () => ({ made: rcDep(construct(Arguments, ...values)) }));
  const { value, dispose } = screen(() => app().made());
  dispose();
  expect(value.all.map((given, at) => given === values[at])).toEqual(values.map(() => true));
  expect(untouched).not.toHaveBeenCalled();
});

test('the class gets no argument that was not listed, so its defaults apply', () => {
  const app = component('app', () => ({ made: lazyDep(construct(Arguments)) }));
  expect(screen(() => app().made()).value.all).toEqual([]);
});

test('a dep whose value is a dep passes that on unread', () => {
  const app = component('app', () => {
    const inner = newDep(() => make('inner'));
    const unread = lazyDep(() => inner);
    return { inner, made: rcDep(construct(Arguments, unread)) };
  });
  screen(() => expect(app().made().all[0]).toBe(app().inner));
  expect(built()).toEqual([]);
});
