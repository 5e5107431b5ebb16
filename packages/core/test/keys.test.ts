import { keyedDep, lazyDep } from '@ninelives/core';
import { runInNewContext } from 'node:vm';
import { describe, expect, test, vi } from 'vitest';
import { codeOf, component, registry, screen } from './harness.js';
import { alive, make } from './ledger.js';

class Point {
  constructor(readonly x: number) {}
}
const [point, symbol, callback] = [new Point(1), Symbol('s'), () => {}];
const nest = (depth: number, wrap: (inner: unknown) => unknown): unknown =>
  depth ? wrap(nest(depth - 1, wrap)) : 1;

const equal: [string, unknown, unknown][] = [
  ['strings', 'a', 'a'],
  ['undefined', undefined, undefined],
  ['null', null, null],
  ['NaN', NaN, NaN],
  ['the two zeros', 0, -0],
  ['bigints', 1n, 1n],
  ['one symbol', symbol, symbol],
  ['one instance', point, point],
  ['one function', callback, callback],
  ['objects in any property order', { a: 1, b: { c: 2, d: 3 } }, { b: { d: 3, c: 2 }, a: 1 }],
  ['arrays', [1, ['a', null]], [1, ['a', null]]],
  ['dates', new Date(5), new Date(5)],
  ['invalid dates', new Date(NaN), new Date(NaN)],
  ['objects with and without a prototype', { a: 1 }, { __proto__: null, a: 1 }],
  ['objects and arrays of another realm', { a: [1] }, runInNewContext('({ a: [1] })')],
  ['objects with one symbol as a name', { [symbol]: 1 }, { [symbol]: 1 }],
  ['objects that share a branch', { a: [point], b: [point] }, ((a) => ({ a, b: a }))([point])],
];

const different: [string, unknown, unknown][] = [
  ['strings', 'a', 'b'],
  ['a number and its string', 1, '1'],
  ['a number and its bigint', 1, 1n],
  ['true and its string', true, 'true'],
  ['null and undefined', null, undefined],
  ['null and NaN', null, NaN],
  ['undefined and an empty string', undefined, ''],
  ['two symbols', Symbol('s'), Symbol('s')],
  ['two instances', new Point(1), new Point(1)],
  ['an instance and its content', new Point(1), { x: 1 }],
  ['two functions', () => {}, () => {}],
  ['two maps', new Map(), new Map()],
  ['two regular expressions', /a/, /a/],
  ['two dates', new Date(5), new Date(6)],
  ['a date and its time', new Date(5), 5],
  ['a date and its JSON', new Date(5), new Date(5).toJSON()],
  ['a date and an empty object', new Date(5), {}],
  ['arrays in another order', [1, 2], [2, 1]],
  ['arrays nested differently', [[1], 2], [[1, 2]]],
  ['arrays split differently', [1, 23], [12, 3]],
  ['an empty array and an empty object', [], {}],
  ['an empty array and one of undefined', [], [undefined]],
  ['an array and an object with its indices', ['a'], { 0: 'a' }],
  ['objects with other names', { a: 1 }, { b: 1 }],
  ['objects with values swapped', { a: 1, b: 2 }, { a: 2, b: 1 }],
  ['a missing property and an undefined one', {}, { a: undefined }],
  ['objects with different symbols as names', { [Symbol()]: 1 }, { [Symbol()]: 1 }],
  ['objects that differ in an own __proto__', JSON.parse('{"__proto__":1}'), {}],
  ['an object and its JSON', { a: 1 }, '{"a":1}'],
  ['an array and its JSON behind a NUL', [1], '\0[1]'],
  ['a string with a comma and its halves', ['a,b'], ['a', 'b']],
  ['a string with quotes and its halves', ['a","b'], ['a', 'b']],
  ['a name that reads like two properties', { 'a":1,"b': 2 }, { a: 1, b: 2 }],
];

/** Everything that compares keys, as a function from a key to what the key stands for. */
const comparers: Record<string, () => (key: unknown) => unknown> = {
  'a wrapper': () => {
    const room = component<object, unknown>('room', () => ({}));
    return (key) => screen(() => room(key)).value;
  },
  'a keyedDep': () => {
    const app = component('app', () => ({ item: keyedDep(() => lazyDep(() => ({}))) }));
    return (key) => screen(() => app().item(key)).value;
  },
  'hook arguments': () => (key) => registry.keyOf([key]),
};

describe.each(Object.entries(comparers))('for %s', (_, create) => {
  const count = (...keys: unknown[]) => new Set(keys.map(create())).size;

  test.each(equal)('%s are one key', (_, a, b) => {
    expect(count(a, b)).toBe(1);
    expect(count([{ a }], [{ a: b }])).toBe(1);
  });

  test.each(different)('%s are two keys', (_, a, b) => {
    expect(count(a, b)).toBe(2);
    expect(count([{ a }], [{ a: b }])).toBe(2);
  });

  test('a cyclic key is refused', () => {
    const [object, array] = [{ a: {}, b: {} }, [] as unknown[]];
    object.a = object.b = object;
    array.push(array);
    expect(codeOf(() => count(object))).toBe('BAD_KEY');
    expect(codeOf(() => count(array))).toBe('BAD_KEY');
  });

  test('neither a wide key nor a cyclic instance is refused', () => {
    const cyclic = Object.assign(new Point(1), { self: {} });
    cyclic.self = cyclic;
    expect(count(cyclic, [cyclic], Array(100).fill({ a: [] }))).toBe(3);
  });
});

test.each([
  ['objects', (inner: unknown) => ({ inner })],
  ['arrays', (inner: unknown) => [inner]],
])('a key of %s may nest 32 deep, and no deeper', (_, wrap) => {
  const room = component<object, unknown>('room', () => ({}));
  screen(() => expect(room(nest(32, wrap))).toBe(room(nest(32, wrap))));
  expect(codeOf(() => screen(() => room(nest(33, wrap))))).toBe('BAD_KEY');
});

test('the builder gets the first of the equal keys, as it was given', () => {
  const build = vi.fn((key: object) => ({ key }));
  const room = component('room', build);
  const key = { id: 1 };
  expect(screen(() => (room(key), room({ id: 1 }))).value.key).toBe(key);
  expect(build.mock.calls).toEqual([[key]]);
});

test('each key has a component of its own, with its own end', () => {
  const room = component('room', (id: string) => ({ repo: lazyDep(() => make(id)) }));
  const [a] = [...'ab'].map((id) => screen(() => room(id).repo()));
  a.dispose();
  expect(alive()).toEqual(['b']);
});

test('two wrappers do not share a key', () => {
  const [a, b] = [...'ab'].map((name) => component(name, (id: number) => ({ id })));
  screen(() => expect(a(1)).not.toBe(b(1)));
});

test('changing an object after it has served as a key harms nothing', () => {
  const room = component<object, object>('room', () => ({}));
  const key = { id: 1 };
  const first = screen(() => room(key));
  key.id = 2;
  screen(() => {
    expect(room({ id: 1 })).toBe(first.value);
    expect(room(key)).not.toBe(first.value);
  }).dispose();
  first.dispose();
  expect(screen(() => room({ id: 1 })).value).not.toBe(first.value);
});

test('the key option says what is compared, and the builder still gets the key itself', () => {
  const key = ({ x }: Point) => ({ x });
  const plot = component('plot', (at: Point) => ({ at }), { key });
  screen(() => {
    expect(plot(point).at).toBe(point);
    expect(plot(new Point(1))).toBe(plot(point));
    expect(plot(new Point(2))).not.toBe(plot(point));
  });
});
