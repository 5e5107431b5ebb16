import { TZDate } from '@date-fns/tz';
import { parse } from 'devalue';
import fc from 'fast-check';
import { deepStrictEqual } from 'node:assert';
import { runInNewContext } from 'node:vm';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { NotData, serialise } from '../src/server/serialise.js';

const RUNS = { seed: 1, numRuns: 1000 };
const roundTrip = (value) => parse(serialise(value));

const VIEWS = [
  ...[Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array],
  ...[Float32Array, Float64Array, BigInt64Array, BigUint64Array, DataView],
];
const FOREIGN_BYTE = 0xff;

/** A view of its own bytes, in a pool that may have foreign ones on each side. */
const view = fc
  .tuple(fc.constantFrom(...VIEWS), fc.nat(2), fc.nat(3), fc.nat(2), fc.nat(FOREIGN_BYTE - 1))
  .map(([View, before, length, after, byte]) => {
    const size = View.BYTES_PER_ELEMENT ?? 1;
    const pool = new Uint8Array((before + length + after) * size).fill(FOREIGN_BYTE);
    pool.fill(byte, before * size, (before + length) * size);
    return new View(pool.buffer, before * size, length);
  });

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...'$&\'`\\"</!-\0\r', '\ud800', 'script') }),
);
const primitive = fc.oneof(text, fc.double(), fc.bigInt(), fc.boolean());

/** Each makes a new object of a type that holds no other. */
const leaf = fc.oneof(
  view,
  primitive.map(Object),
  fc.date({ noInvalidDate: true }),
  fc.uint8Array({ max: FOREIGN_BYTE - 1 }).map((bytes) => bytes.buffer),
  fc.constantFrom('a$', '</script>', '\\d+').map((source) => new RegExp(source, 'gi')),
  fc.webUrl().map((url) => new URL(url)),
  fc.string().map((query) => new URLSearchParams({ query })),
);

const { value, container } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(primitive, leaf, fc.constantFrom(null, undefined)),
    tie('container'),
  ),
  container: fc.oneof(
    fc.sparseArray(tie('value'), { maxLength: 30, maxNumElements: 4 }),
    fc.dictionary(text, tie('value'), { maxKeys: 4 }),
    fc.array(tie('value'), { maxLength: 4 }).map((items) => new Set(items)),
    fc.array(fc.tuple(text, tie('value')), { maxLength: 4 }).map((entries) => new Map(entries)),
  ),
}));

test('any data arrives as it was', () => {
  const arrives = (sent) => deepStrictEqual(roundTrip(sent), sent);
  fc.assert(fc.property(value, arrives), RUNS);
});

test('no data can close its element, or be a pattern for String.replace', () => {
  const isInert = (sent) => !/[<$]/.test(serialise(sent));
  fc.assert(fc.property(value, isInert), RUNS);
});

test('a view takes only its own bytes along', () => {
  const hasOwnBytes = (sent) => {
    const { buffer } = roundTrip({ sent }).sent;
    return buffer.byteLength === sent.byteLength && !new Uint8Array(buffer).includes(FOREIGN_BYTE);
  };
  fc.assert(fc.property(view, hasOwnBytes), RUNS);
});

describe('an object of any type is refused, by its path', () => {
  const inherit = (part, members) =>
    Object.setPrototypeOf(part, Object.create(Object.getPrototypeOf(part) ?? {}, members));

  test.each([
    ['with a hidden field', (part) => Object.defineProperty(part, 'hidden field', { value: 1 })],
    ['with a symbol for a key', (part) => Object.assign(part, { [Symbol()]: 1 })],
    ['of a subclass', (part) => inherit(part, { constructor: { value: class Page {} } })],
    ['of a namesake', (part) => inherit(part, { constructor: { value: part.constructor } })],
  ])('%s', (_, spoil) => {
    const isRefused = (part) => {
      expect(() => serialise({ list: [spoil(part)] })).toThrow(/, at value\.list\[0]$/);
    };
    fc.assert(fc.property(fc.oneof(leaf, container), isRefused), { ...RUNS, numRuns: 300 });
  });
});

test.each([
  ['the field "total" of this Array', Object.assign([1, 2], { total: 40 })],
  ['the field "-1" of this Array', Object.assign([], { '-1': 1 })],
  ['the field "4294967295" of this Array', Object.assign([], { [2 ** 32 - 1]: 1 })],
  ['the field "index" of this Array', /a/.exec('a')],
  ['the field "zone" of this Date', Object.assign(new Date(0), { zone: 'UTC' })],
  ['the field "" of this Map', Object.assign(new Map(), { '': 1 })],
  ['the field "type" of this Uint8Array', Object.assign(new Uint8Array(1), { type: 'png' })],
  ['the field "lastIndex" of this RegExp', Object.assign(/a/g, { lastIndex: 1 })],
  ['an instance of TZDate', new TZDate(0, 'Asia/Tokyo')],
  ['an instance of Buffer', Buffer.from('A browser has no such class')],
  ['an instance of a class', Object.create({ __proto__: null, inherited: 1 })],
  ['a resizable ArrayBuffer', new Uint8Array(new ArrayBuffer(1, { maxByteLength: 2 }))],
  ['non-POJOs', new SharedArrayBuffer(1)],
  ['__proto__', JSON.parse('{"__proto__":1}')],
])('the refusal names %s', (cause, sent) => {
  expect(() => serialise(sent)).toThrow(NotData);
  expect(() => serialise(sent)).toThrow(cause);
});

test('a part that is there twice stays one, and so does a whole buffer', () => {
  const whole = new Uint8Array(4);
  const part = whole.subarray(1);
  const [first, second, arrived, buffer] = roundTrip([part, part, whole, whole.buffer]);
  expect([first === second, arrived.buffer === buffer]).toEqual([true, true]);
});

test('an invalid date arrives', () => {
  expect(roundTrip(new Date(NaN)).getTime()).toBeNaN();
});

test('data from another realm arrives', () => {
  const sent = runInNewContext(
    '({ list: [new Date(1), new Set(), Uint8Array.of(1, 2).subarray(1)] })',
  );
  deepStrictEqual(roundTrip(sent), { list: [new Date(1), new Set(), Uint8Array.of(2)] });
});

test("a date arrives under a test's fake clock", () => {
  vi.useFakeTimers({ now: 5 });
  onTestFinished(() => void vi.useRealTimers());
  expect(roundTrip(new Date()).getTime()).toBe(5);
});

test("a library's hidden symbol is no reason to refuse", () => {
  expect(roundTrip(Object.defineProperty({ id: 1 }, Symbol(), { value: 1 }))).toEqual({ id: 1 });
});
