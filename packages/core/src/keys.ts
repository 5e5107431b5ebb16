import { InjectionError } from './errors.js';

/**
 * Makes a function that spells a key out, so that equal keys, and only those, read the same:
 * `"a"`, `{"id":1}`, `User#2`. That serves as a `Map` key and as a name in errors, and changing an
 * object after it has been used harms nothing.
 */
export const createKeyOf = (): ((key: unknown) => string) => {
  const objects = new WeakMap<object, string>();
  const symbols = new Map<unknown, string>(); // Not every symbol can be held weakly.
  let count = 0;

  function spell(value: unknown, depth: number): string {
    const type = typeof value;
    if (type === 'string') return JSON.stringify(value);
    if (value instanceof Date) return `@${+value}`;
    if (Object(value) !== value && type !== 'symbol') return value + (type === 'bigint' ? 'n' : '');

    const object = value as Record<PropertyKey, unknown>;
    const isArray = Array.isArray(object);
    // Counting prototypes, instead of naming Object's, also accepts objects from other realms.
    if (
      isArray ||
      (type === 'object' && !Object.getPrototypeOf(Object.getPrototypeOf(object) ?? object))
    ) {
      if (++depth > 32) throw new InjectionError('BAD_KEY', '');
      const entry = (name: PropertyKey) => `${spell(name, depth)}:${spell(object[name], depth)}`;
      return isArray
        ? `[${[...object].map((item) => spell(item, depth))}]`
        : `{${Reflect.ownKeys(object).map(entry).sort()}}`;
    }
    const ids = type === 'symbol' ? symbols : objects;
    if (!ids.has(object))
      ids.set(object, `${(type === 'function' ? object : object.constructor)?.name}#${++count}`);
    return ids.get(object)!;
  }

  return (key) => spell(key, 0);
};
