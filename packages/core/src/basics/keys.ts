import { InjectionError } from './errors.js';

export type KeyOf = (key: unknown) => string;

const DEEPEST = 32;
const MOST_VALUES = 2_000_000;
/** A key is measured before more than this many of its values are spelled. */
const MANY_VALUES = 10_000;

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
  /** The key that is being spelled, and how many more values it may have before it is measured. */
  let whole: unknown;
  let allowance = 0;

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
    if (depth > DEEPEST) refuse();
    const names = Array.isArray(object) ? undefined : namesOf(object);
    allowance -= (names ?? (object as unknown[])).length;
    if (allowance < 0) {
      measure(whole, 0, new Map());
      allowance = Infinity;
    }
    if (!names) return `[${Array.from(object as unknown[], (item) => spell(item, depth))}]`;
    const entry = (name: PropertyKey) =>
      `${spell(name, depth)}:${spell(object[name as never], depth)}`;
    return `{${names.map(entry).sort()}}`;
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

  return (key) => {
    whole = key;
    allowance = MANY_VALUES;
    try {
      return spell(key, 0);
    } finally {
      whole = undefined;
    }
  };
}

/** Counts the values that would be spelled, and refuses too many. A shared part is walked once. */
function measure(value: unknown, depth: number, sizes: Map<unknown, number>): number {
  if (typeof value !== 'object' || value === null || !hasContent(value)) return 1;
  let size = sizes.get(value);
  if (size !== undefined) return size;

  const parts = Array.isArray(value) ? value : namesOf(value).map((name) => value[name as never]);
  size = 1 + parts.length;
  for (const part of parts) {
    if (size > MOST_VALUES || depth >= DEEPEST) refuse();
    size += measure(part, depth + 1, sizes) - 1;
  }
  if (size > MOST_VALUES) refuse();
  sizes.set(value, size);
  return size;
}

function refuse(): never {
  throw new InjectionError('BAD_KEY', '');
}

/** Leaves out the symbols that are not enumerable, under which a store keeps its own books. */
function namesOf(object: object): PropertyKey[] {
  const names: PropertyKey[] = Object.getOwnPropertyNames(object);
  const symbols = Object.getOwnPropertySymbols(object);
  if (!symbols.length) return names;
  return names.concat(symbols.filter((symbol) => ({}).propertyIsEnumerable.call(object, symbol)));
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
  if (!('current' in value) || namesOf(value).length !== 1) return false;
  const { current } = value;
  if (current === null || typeof current === 'function') return true;
  return typeof current === 'object' && !hasContent(current) && !isDate(current);
}
