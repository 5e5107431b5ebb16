import { readProperties, type StandardSchemaV1 } from '@ninelives/config';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import * as yup from 'yup';
import { z } from 'zod';
import { failure } from './helpers.js';

const rejection = (text: string, schema: StandardSchemaV1) =>
  failure(() => readProperties(text).parse(schema));

describe.each([
  {
    library: 'zod',
    settings: z.object({
      'api.url': z.url(),
      port: z.coerce.number().min(1),
      user: z.string(),
      mode: z.string().default('live'),
    }),
    tooSmall: 'too_small',
    strict: z.strictObject({ a: z.string() }),
    never: z.object({}).refine(() => false),
    async: z.object({}).refine(async () => true),
  },
  {
    library: 'valibot',
    settings: v.object({
      'api.url': v.pipe(v.string(), v.url()),
      port: v.pipe(v.string(), v.transform(Number), v.minValue(1)),
      user: v.string(),
      mode: v.optional(v.string(), 'live'),
    }),
    tooSmall: 'min_value',
    strict: v.strictObject({ a: v.string() }),
    never: v.custom(() => false),
    async: v.objectAsync({}),
  },
])('with $library', ({ settings, tooSmall, strict, never, async }) => {
  test("gives the schema's output for the interpolated values", () => {
    const { parse } = readProperties('api.url=http://host:${port}\nport=80', { user: 'u' });
    expect(parse(settings)).toEqual({
      'api.url': 'http://host:80',
      port: 80,
      user: 'u',
      mode: 'live',
    });
  });

  test('reports all bad keys at once, with their places and rules', () => {
    expect(rejection('api.url=nowhere\nport=0', settings)).toMatchObject({
      code: 'INVALID',
      keys: ['api.url', 'port', 'user'],
      message: [
        "The properties don't match the schema:",
        '- "api.url" (source 1, line 1) is invalid: url',
        `- "port" (source 1, line 2) is invalid: ${tooSmall}`,
        '- "user" is missing',
      ].join('\n'),
    });
  });

  test('names a key that a strict schema does not know', () => {
    expect(rejection('a=1\ntypo=2', strict)).toMatchObject({ code: 'INVALID', keys: ['typo'] });
  });

  test('reports a rule that belongs to no key', () => {
    const error = rejection('a=1', never);
    expect(error).toMatchObject({ code: 'INVALID', keys: [] });
    expect(error.message).toContain('- the properties as a whole are invalid: custom');
  });

  test('refuses an asynchronous schema', () => {
    const error = rejection('', async);
    expect(error.code).toBe('BAD_SCHEMA');
    expect(error.message).toContain('is asynchronous');
  });
});

describe('with yup, whose schemas are all asynchronous', () => {
  const settings = yup.object({ 'api.url': yup.string().url(), port: yup.number().required() });

  test.each(['port=80', 'port=secret'])('says what to call instead (%s)', (text) => {
    const { code, message } = rejection(text, settings);
    expect(code).toBe('BAD_SCHEMA');
    expect(message).toContain('schema.validateSync(properties.toObject())');
    expect(message).not.toContain('secret');
  });

  test('that call converts and checks the values, dotted keys included', () => {
    const check = (text: string) => settings.validateSync(readProperties(text).toObject());
    expect(check('api.url=http://a.org\nport=80')).toEqual({ 'api.url': 'http://a.org', port: 80 });
    expect(() => check('api.url=nowhere\nport=80')).toThrow('must be a valid URL');
  });
});

test('needs nothing beyond the standard, and lists a key once', () => {
  const issues = [
    { message: 'no', path: ['a'] },
    { message: 'never', path: [{ key: 'a' }] },
  ];
  const schema: StandardSchemaV1 = {
    '~standard': { version: 1, vendor: 'plain', validate: () => ({ issues }) },
  };
  expect(rejection('a=1', schema)).toMatchObject({
    keys: ['a'],
    message: 'The properties don\'t match the schema:\n- "a" (source 1, line 1) is invalid',
  });
});

test.each([undefined, {}, { port: z.string() }])('refuses what is not a schema (%#)', (schema) => {
  expect(rejection('', schema as never).code).toBe('BAD_ARGUMENT');
});
