/// <reference types="vite/client" />
import { readProperties, type Properties } from '@ninelives/config';
import * as v from 'valibot';
import { expectTypeOf, test } from 'vitest';
import { z } from 'zod';

declare const properties: Properties;

test('takes text, bytes and environments', () => {
  expectTypeOf(
    readProperties('a=1', new Uint8Array(), import.meta.env, process.env),
  ).toEqualTypeOf<Properties>();
  // @ts-expect-error Records are flat.
  readProperties({ db: { host: 'h' } });
  // @ts-expect-error Bytes need a Uint8Array around them.
  readProperties(new ArrayBuffer(0));
});

test('only find may give undefined', () => {
  expectTypeOf(properties.get('a')).toEqualTypeOf<string>();
  expectTypeOf(properties.find('a')).toEqualTypeOf<string | undefined>();
  expectTypeOf(properties.toObject()).toEqualTypeOf<Record<string, string>>();
});

test("parse gives the schema's output type", () => {
  const zod = z.object({ port: z.string().transform(Number) });
  const valibot = v.object({ port: v.pipe(v.string(), v.transform(Number)) });
  expectTypeOf(properties.parse(zod)).toEqualTypeOf<{ port: number }>();
  expectTypeOf(properties.parse(valibot)).toEqualTypeOf<{ port: number }>();
  // @ts-expect-error A shape is not a schema.
  properties.parse({ port: z.string() });
});
