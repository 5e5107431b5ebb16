import { TZDate } from '@date-fns/tz';
import { keyedDep, lazyDep } from '@ninelives/core';
import { runInNewContext } from 'node:vm';
import { describe, expect, test, vi } from 'vitest';
import { codeOf, component, registry, screen } from './harness.js';
import { alive, make } from './ledger.js';

class Point {
  constructor(readonly x: number) {}
}
const [point, symbol, callback] = [new Point(1), Symbol('s'), () => {}];
const ref = { current: null };
class Labelled extends Date {
  constructor(readonly label: string) {
    super(5);
  }
}
class Zoned extends Date {
  #zone;
  constructor(zone: string) {
    super(5);
    this.#zone = zone;
  }
  override toString() {
    return this.#zone;
  }
}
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
  ['dates of another realm', new Date(5), runInNewContext('new Date(5)')],
  ['dates in one zone', new TZDate(5, 'Asia/Tokyo'), new TZDate(5, 'Asia/Tokyo')],
  ['equal dates of a subclass', new Labelled('a'), new Labelled('a')],
  ['one registered symbol', Symbol.for('s'), Symbol.for('s')],
  ['one ref', ref, ref],
  ['objects whose current is a number', { current: 1 }, { current: 1 }],
  ['objects whose current is undefined', { current: undefined }, { current: undefined }],
  ['objects whose current is plain', { current: [{}] }, { current: [{}] }],
  ['objects whose current is a date', { current: new Date(5) }, { current: new Date(5) }],
  ['objects with more than a current', { current: null, next: 1 }, { current: null, next: 1 }],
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
  [
    'two dates of another realm',
    ...(runInNewContext('[new Date(5), new Date(6)]') as [Date, Date]),
  ],
  ['one instant in two zones', new TZDate(5, 'UTC'), new TZDate(5, 'Asia/Tokyo')],
  ['dates that differ in a field', new Labelled('a'), new Labelled('b')],
  ['dates that differ in how they read', new Zoned('a'), new Zoned('b')],
  ['dates of two classes', new (class extends Date {})(5), new (class extends Date {})(5)],
  ['a date and one of a subclass', new Date(5), new (class extends Date {})(5)],
  [
    'two objects that only look like dates',
    Object.create(Date.prototype),
    Object.create(Date.prototype),
  ],
  ['two registered symbols', Symbol.for('a'), Symbol.for('b')],
  ['a registered symbol and another', Symbol.for('s'), Symbol('s')],
  ['two empty refs', { current: null }, { current: null }],
  ['two refs to one instance', { current: point }, { current: point }],
  ['two refs to one function', { current: callback }, { current: callback }],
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

test('a date from a fake clock is a date like any other', () => {
  const real = registry.keyOf(new Date(5));
  vi.useFakeTimers();
  expect(registry.keyOf(new Date(5))).toBe(real);
});

test('a ref stays one key when it is filled', () => {
  const chart = component<object, object>('chart', () => ({}));
  const box = { current: null as unknown };
  const first = screen(() => chart(box)).value;
  box.current = point;
  expect(screen(() => chart(box)).value).toBe(first);
});

test('symbols are keys in an engine that cannot hold them weakly', () => {
  const { set } = WeakMap.prototype;
  const spy = vi.spyOn(WeakMap.prototype, 'set').mockImplementation(function (key, value) {
    if (typeof key === 'symbol') throw new TypeError('Invalid value used as weak map key');
    return set.call(this, key, value);
  });
  const spelled = [symbol, Symbol(), symbol].map(registry.keyOf);
  spy.mockRestore();
  expect(spelled.map((one) => spelled.indexOf(one))).toEqual([0, 1, 0]);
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

test('a date that refers to itself is refused', () => {
  const date = new Labelled('a');
  expect(codeOf(() => registry.keyOf(Object.assign(date, { self: date })))).toBe('BAD_KEY');
});

describe('a key of many values', () => {
  /** Spells out to 2^(levels + 1) - 1 values. */
  const doubled = (levels: number) =>
    levels === 0 ? 0 : ((part) => ({ left: part, right: part }))(doubled(levels - 1));

  test.each([
    ['parts that are shared', () => doubled(26)],
    ['a long list', () => Array(2_000_000).fill(0)],
    ['a list with holes', () => Array(2 ** 31)],
    ['a cycle behind them', () => ((key) => (key.push(key), key))(Array(20_000).fill(0))],
  ])('is BAD_KEY: %s', (_, make) => {
    expect(codeOf(() => registry.keyOf(make()))).toBe('BAD_KEY');
    expect(registry.keyOf([1])).toBe('[1]');
  });

  test('is refused without being walked', () => {
    let reads = 0;
    let key = {
      get type() {
        return ++reads;
      },
    };
    for (let level = 0; level < 26; level++) key = [key, key];
    expect(codeOf(() => registry.keyOf(key))).toBe('BAD_KEY');
    expect(reads).toBeLessThan(10_000);
  });

  test('may have 2,000,000, counting a shared part each time', () => {
    const part = Array(999).fill(0);
    const key = [...Array(1999).fill(part), ...Array(999).fill(0)];
    expect(registry.keyOf(key)).toHaveLength(1999 * 2000 + 999 * 2 + 1);
    expect(codeOf(() => registry.keyOf([...key, 0]))).toBe('BAD_KEY');
  });
});
