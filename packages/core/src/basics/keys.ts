import { InjectionError } from './errors.js';

export type KeyOf = (key: unknown) => string;

const DEEPEST = 32;

/**
 * Makes a function that spells a key out, so that equal keys, and only those, read the same:
 * `"a"`, `{"id":1}`, `User#2`. That serves as a `Map` key and as a name in errors, and changing an
 * object after it has been used harms nothing.
 */
export function createKeyOf(): KeyOf {
  const identities = new WeakMap<WeakKey, string>();
  /** For engines that cannot hold a symbol weakly. */
  let symbols: Map<WeakKey, string> | undefined;
  let count = 0;

  function spell(value: unknown, depth: number): string {
    if (typeof value === 'string') return JSON.stringify(value);
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'symbol') return spellSymbol(value);
    if (typeof value === 'function') return identify(value, value.name);
    if (typeof value !== 'object' || value === null) return String(value);

    if (isDate(value)) return spellDate(value, depth);
    if (!hasContent(value)) return identify(value, value.constructor?.name);
    if (isRef(value)) return identify(value, 'ref');
    return spellContent(value, depth + 1);
  }

  function spellContent(object: object, depth: number): string {
    if (depth > DEEPEST) throw new InjectionError('BAD_KEY', '');
    if (Array.isArray(object)) return `[${Array.from(object, (item) => spell(item, depth))}]`;
    const entry = (name: PropertyKey) =>
      `${spell(name, depth)}:${spell(object[name as never], depth)}`;
    return `{${Reflect.ownKeys(object).map(entry).sort()}}`;
  }

  /** A subclass may add to the time, in fields or in how it reads: a time zone, for one. */
  function spellDate(date: Date, depth: number): string {
    const time = `@${Date.prototype.getTime.call(date)}`;
    if (isPlain(date.constructor.prototype)) return time;
    const parts = [date.constructor, date.toString(), date.getTimezoneOffset(), { ...date }];
    return time + spellContent(parts, depth + 1);
  }

  function spellSymbol(symbol: symbol): string {
    const registered = Symbol.keyFor(symbol);
    if (registered !== undefined) return `Symbol.for(${JSON.stringify(registered)})`;
    try {
      return identify(symbol, 'Symbol');
    } catch {
      symbols ??= new Map();
      return identify(symbol, 'Symbol', symbols);
    }
  }

  function identify(value: WeakKey, name: unknown, known = identities): string {
    if (!known.has(value)) known.set(value, `${typeof name === 'string' ? name : ''}#${++count}`);
    return known.get(value)!;
  }

  return (key) => spell(key, 0);
}

/** Counting prototypes, instead of naming Object's, also accepts objects from other realms. */
function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function hasContent(value: object): boolean {
  return Array.isArray(value) || isPlain(value);
}

function isDate(value: object): value is Date {
  if (hasContent(value) || !('getTime' in value)) return false;
  try {
    Date.prototype.getTime.call(value); // Throws for all but a date, of whatever realm.
    return true;
  } catch {
    return false;
  }
}

/** React's refs look like plain data, but are boxes whose content comes and goes. */
function isRef(value: object): boolean {
  if (!('current' in value) || Reflect.ownKeys(value).length !== 1) return false;
  const { current } = value;
  if (current === null || typeof current === 'function') return true;
  return typeof current === 'object' && !hasContent(current) && !isDate(current);
}
