import { readProperties } from '@ninelives/config';
import { expect, test } from 'vitest';
import { failure } from './helpers.js';

test('get and find give a value, even an empty one, and work when destructured', () => {
  const { get, find } = readProperties('a=1\nb=');
  expect([get('a'), get('b'), find('a'), find('b')]).toEqual(['1', '', '1', '']);
});

test.each(['b', '__proto__', 'toString'])('%s is missing until a source sets it', (key) => {
  const properties = readProperties('a=1');
  expect(properties.find(key)).toBeUndefined();
  expect(failure(() => properties.get(key))).toMatchObject({
    name: 'ConfigError',
    code: 'MISSING_KEY',
    keys: [key],
    message: `No source sets "${key}".`,
  });
});

test.each([
  ['text', '__proto__=1'],
  ['a record', { ['__proto__']: '1' }],
])('__proto__ from %s is an ordinary key', (_, source) => {
  const properties = readProperties(source, 'a=${__proto__}\n__proto__.b=2');
  expect(properties.get('__proto__')).toBe('1');
  expect(JSON.stringify(properties.toObject())).toBe('{"__proto__":"1","a":"1","__proto__.b":"2"}');
});

test('changing a source or the result of toObject changes nothing', () => {
  const record = { a: '1' };
  const properties = readProperties(record);
  record.a = '2';
  properties.toObject().a = '3';
  expect(properties.toObject()).toEqual({ a: '1' });
});

test('refuses a key that is not a string', () => {
  const { get, find } = readProperties('1=a');
  expect(failure(() => find(1 as never)).code).toBe('BAD_ARGUMENT');
  expect(failure(() => get(undefined as never)).code).toBe('BAD_ARGUMENT');
});
