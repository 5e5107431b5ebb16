import { InjectionError } from './errors.js';

const MAX_DEPTH = 32;

/** Starts a key that was spelled out, to tell it from a string that reads the same. */
const SPELLED = '\0';

function hasContent(value: unknown): value is object {
  return (
    Array.isArray(value) ||
    value instanceof Date ||
    // Counting prototypes, instead of naming Object's, also accepts objects from other realms.
    (!!value &&
      typeof value === 'object' &&
      !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value))
  );
}

/**
 * Makes a function that turns equal keys into the same `Map` key. Content is spelled out as a
 * string, so changing an object after it has served as a key harms nothing.
 */
export function createKeyOf(): (key: unknown) => unknown {
  const objects = new WeakMap<object, number>();
  const symbols = new Map<unknown, number>(); // Not every symbol can be held weakly.
  let count = 0;

  function spell(value: unknown, depth: number): string {
    if (typeof value === 'string') return JSON.stringify(value);
    if (value instanceof Date) return `@${+value}`;
    if (hasContent(value)) {
      if (++depth > MAX_DEPTH) throw new InjectionError('BAD_KEY', '');
      return Array.isArray(value)
        ? `[${Array.from(value, (item) => spell(item, depth))}]`
        : `{${Reflect.ownKeys(value)
            .map((name) => `${spell(name, depth)}:${spell(value[name as never], depth)}`)
            .sort()}}`;
    }
    const ids = typeof value === 'symbol' ? symbols : Object(value) === value && objects;
    if (!ids) return value + (typeof value === 'bigint' ? 'n' : '');
    if (!ids.has(value as object)) ids.set(value as object, ++count);
    return `#${ids.get(value as object)}`;
  }

  return (key) =>
    (typeof key === 'string' ? key[0] === SPELLED : hasContent(key))
      ? SPELLED + spell(key, 0)
      : key;
}

/** Writes a result of `keyOf` for people. An object is known by its class. */
export function showKey(key: unknown): string {
  if (typeof key === 'string') return key[0] === SPELLED ? key.slice(1) : JSON.stringify(key);
  if (Object(key) !== key) return String(key);
  return (typeof key === 'function' ? key : key!.constructor)?.name;
}
