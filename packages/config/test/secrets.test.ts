import { inspect } from 'node:util';
import { readProperties, type StandardSchemaV1 } from '@ninelives/config';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { failure, refusal } from './helpers.js';

const SECRET = 'hunter2';

/** All that a logger could find: message, stack, cause and every other property. */
const logged = (value: unknown) => inspect(value, { showHidden: true, depth: null }).toLowerCase();

test.each([
  ['BAD_ARGUMENT', [SECRET]],
  ['BAD_ARGUMENT', { a: [SECRET] }],
  ['BAD_ENCODING', `a=${SECRET}\0`],
  ['BAD_ENCODING', Buffer.from(`a=${SECRET}\xe9\nb=${SECRET}\xc3\xa9`, 'latin1')],
  ['BAD_SYNTAX', `a=${SECRET}\\u${SECRET}`],
  ['BAD_SYNTAX', `a\u00a0${SECRET}`],
  ['BAD_REFERENCE', `a=${SECRET}\${${SECRET}`],
  ['MISSING_KEY', `a=${SECRET}\${b:${SECRET}\${c}}`],
  ['CYCLE', `a=${SECRET}\${a:${SECRET}}`],
  ['TOO_DEEP', `a=${`\${b:${SECRET}`.repeat(65)}`],
  ['TOO_LARGE', `a=${SECRET.repeat(100_000)}\nb=\${a}\${a}`],
])('%s prints no value (%#)', (code, source) => {
  const error = refusal(source as never);
  expect(error.code).toBe(code);
  expect(logged(error)).not.toContain(SECRET);
});

const shout = (text: string) => text.toUpperCase();
const asKey = (text: string): Record<string, unknown> => ({ [text]: text });
const echo = (issue: { input: unknown }) => `${issue.input} is wrong`;
const explode = (text: string) => {
  throw new Error(text);
};

test.each<[string, string, StandardSchemaV1]>([
  ["valibot's own message", 'INVALID', v.object({ a: v.number() })],
  ['a custom message', 'INVALID', z.object({ a: z.number({ error: echo }) })],
  [
    'a message about a transformed value',
    'INVALID',
    v.object({ a: v.pipe(v.string(), v.transform(shout), v.url()) }),
  ],
  [
    'a path into the value',
    'INVALID',
    z.object({ a: z.string().transform(asKey).pipe(z.record(z.string(), z.number())) }),
  ],
  [
    'unknown keys inside the value',
    'INVALID',
    z.object({ a: z.string().transform(asKey).pipe(z.strictObject({})) }),
  ],
  ['an error thrown in zod', 'BAD_SCHEMA', z.object({ a: z.string().transform(explode) })],
  [
    'an error thrown in valibot',
    'BAD_SCHEMA',
    v.object({ a: v.pipe(v.string(), v.transform(explode)) }),
  ],
])('parse prints no value through %s', (_, code, schema) => {
  const error = failure(() => readProperties({ a: SECRET }).parse(schema));
  expect(error.code).toBe(code);
  expect(logged(error)).not.toContain(SECRET);
});

test('logging the properties prints no value', () => {
  expect(logged(readProperties({ a: SECRET }))).not.toContain(SECRET);
});
