type Code =
  | 'BAD_ARGUMENT'
  | 'BAD_ENCODING'
  | 'BAD_REFERENCE'
  | 'BAD_SCHEMA'
  | 'BAD_SYNTAX'
  | 'CYCLE'
  | 'INVALID'
  | 'MISSING_KEY'
  | 'TOO_DEEP'
  | 'TOO_LARGE';

/** Any value may be a secret, so an error holds only keys and places, and never has a `cause`. */
export class ConfigError extends Error {
  override readonly name = 'ConfigError';

  constructor(
    readonly code: Code,
    message: string,
    readonly keys: readonly string[] = [],
  ) {
    super(message);
  }
}

/** Quotes a key so that stray spaces and control characters show. */
export const quote = (key: string): string => JSON.stringify(key);

/** A key and where it was set, such as `"port" (source 1, line 3)`. */
export const describe = ({ key, origin }: { key: string; origin: string }): string =>
  `${quote(key)} (${origin})`;

/** What sort of thing a value is, such as `Promise` or `Undefined`, in any realm. */
export const kindOf = (value: unknown): string =>
  Object.prototype.toString.call(value).slice('[object '.length, -1);
