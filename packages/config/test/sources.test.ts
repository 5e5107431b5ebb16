import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { read, refusal } from './helpers.js';

test('later sources win, whatever their kind', () => {
  const bytes = new TextEncoder().encode('c=bytes\nd=bytes');
  expect(read('a=text\nb=text', { b: 'record', c: 'record' }, bytes, 'd=last')).toEqual({
    a: 'text',
    b: 'record',
    c: 'bytes',
    d: 'last',
  });
});

test('no sources give no keys', () => {
  expect(read()).toEqual({});
});

test('in a record, undefined and null set nothing, but an empty string does', () => {
  const record = { a: undefined, b: null as never, c: '', d: undefined };
  expect(read('a=1\nb=2\nc=3', record)).toStrictEqual({ a: '1', b: '2', c: '' });
});

test('booleans and numbers, as in import.meta.env, become text', () => {
  expect(read({ DEV: false, PORT: 0 } as never)).toEqual({ DEV: 'false', PORT: '0' });
});

test('reads process.env', () => {
  expect(read(process.env)).toEqual({ ...process.env });
});

test('reads bytes and records from another realm', () => {
  const bytes = runInNewContext('Uint8Array.of(0x61, 0x3d, 0x31)');
  expect(read(bytes, runInNewContext('({ b: "2" })'))).toEqual({ a: '1', b: '2' });
});

test.each([
  ['Undefined', undefined],
  ['Null', null],
  ['Number', 1],
  ['Array', ['a=1']],
  ['ArrayBuffer', new ArrayBuffer(1)],
  ['Map', new Map([['a', '1']])],
  ['Promise', Promise.resolve('a=1')],
])('refuses %s as a source', (kind, source) => {
  expect(refusal('', source as never)).toMatchObject({
    code: 'BAD_ARGUMENT',
    message: `Expected .properties text, a Uint8Array or a record as source 2, but got ${kind}.`,
  });
});

test('refuses a nested record, naming its key', () => {
  expect(refusal({ db: { host: 'h' } } as never)).toMatchObject({
    code: 'BAD_ARGUMENT',
    keys: ['db'],
    message: 'Expected a string for "db" (source 1), but got Object.',
  });
});
