import { ConfigError, kindOf, quote } from './errors.js';
import { interpolate } from './interpolation.js';
import { mergeSources } from './sources.js';
import type { StandardSchemaV1 } from './standard-schema.js';
import { validate } from './validation.js';

/** Merged and interpolated settings. They never change, and the methods work when destructured. */
export interface Properties {
  /** The value of `key`. If no source sets it, throws a `MISSING_KEY` error that names it. */
  get(key: string): string;
  /** The value of `key`, or `undefined` if no source sets it. */
  find(key: string): string | undefined;
  /** A new flat object of all keys and values: `a.b` stays one key. */
  toObject(): Record<string, string>;
  /**
   * Runs a synchronous Standard Schema on {@link Properties.toObject} and gives its output.
   * Throws one `INVALID` error that lists every bad key.
   */
  parse<T>(schema: StandardSchemaV1<unknown, T>): T;
}

/**
 * Merges the sources, later ones winning, and then replaces `${key}` and `${key:default}` in the
 * values that came from files. A bad file or reference throws here, not at first use.
 *
 * Every error has a stable `code` and the `keys` involved, and none prints a value.
 *
 * @param sources - Java .properties text, the bytes of such a file, or records such as
 * `import.meta.env`. A record's values are never expanded, and an `undefined` one sets nothing.
 *
 * @example
 * ```ts
 * const properties = readProperties('url = https://${HOST:localhost}/api', import.meta.env);
 * properties.get('url');
 * ```
 */
export function readProperties(
  ...sources: (string | Uint8Array | Record<string, string | undefined>)[]
): Properties {
  const entries = mergeSources(sources);
  const values = interpolate(entries);

  function find(key: string): string | undefined {
    if (typeof key === 'string') return values.get(key);
    throw new ConfigError('BAD_ARGUMENT', `Expected a string as the key, but got ${kindOf(key)}.`);
  }

  function get(key: string): string {
    const value = find(key);
    if (value !== undefined) return value;
    throw new ConfigError('MISSING_KEY', `No source sets ${quote(key)}.`, [key]);
  }

  // `fromEntries` defines properties, where assignment would treat `__proto__` specially.
  const toObject = () => Object.fromEntries(values);

  return { get, find, toObject, parse: (schema) => validate(schema, toObject(), entries) };
}
