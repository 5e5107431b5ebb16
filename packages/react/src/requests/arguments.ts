/*
 * Hook arguments compare as keys do, at every render, and one that was changed in place counts as
 * changed. Spelling them out each time would be slow. So they are copied when they are injected,
 * and later renders walk the copy.
 */
import type { Registry } from '@ninelives/api';
import { isValidElement } from 'react';

type KeyOf = Registry['keyOf'];
type Properties = Record<PropertyKey, unknown>;

/** A primitive or a function, which is its own copy. */
type Atom = string | number | bigint | boolean | symbol | null | undefined | (() => unknown);

/** What an argument was when it was given. */
export type Copy =
  | Atom
  | { readonly kind: 'array'; readonly items: readonly Copy[] }
  | { readonly kind: 'object'; readonly names: PropertyKey[]; readonly items: readonly Copy[] }
  | { readonly kind: 'element'; readonly type: unknown; readonly key: Atom; readonly props: Copy }
  /** A date of a subclass has no `time`, since more than that sets it apart. */
  | { readonly kind: 'date'; readonly time: number | undefined; readonly spelling: string }
  /** These compare by identity. A `tangle` is cyclic, too deep or too big, and so is no key. */
  | { readonly kind: 'instance' | 'ref' | 'tangle'; readonly value: object };

const DEEPEST = 32;
/** Before more values than this are copied, core is asked whether they could be a key. */
const MANY_VALUES = 100_000;
const NO_KEY = /* @__PURE__ */ Symbol();

export const isAtom = (value: unknown): value is Atom => typeof value !== 'object' || !value;

export function copyArgument(argument: unknown, keyOf: KeyOf, refsByContent: boolean): Copy {
  if (isAtom(argument)) return argument;
  let count = 0;

  function copy(value: unknown, depth: number): Copy {
    if (++count === MANY_VALUES && !isKey(argument, keyOf)) throw NO_KEY;
    if (isAtom(value)) return value;
    const object = value as Properties;
    if (!hasContent(object)) {
      if (!isDate(object)) return { kind: 'instance', value: object };
      return { kind: 'date', time: timeOf(object), spelling: keyOf(object) };
    }
    if (!refsByContent && isRef(object)) return { kind: 'ref', value: object };
    if (depth > DEEPEST) throw NO_KEY;
    if (Array.isArray(object)) {
      return { kind: 'array', items: Array.from(object, (item) => copy(item, depth + 1)) };
    }
    if (isValidElement<object>(value)) {
      const { type, key, props } = value;
      return { kind: 'element', type, key, props: copy({ ...props }, depth) };
    }
    const names = namesOf(object);
    return { kind: 'object', names, items: names.map((name) => copy(object[name], depth + 1)) };
  }

  try {
    return copy(argument, 1);
  } catch (error) {
    if (error !== NO_KEY) throw error;
    return { kind: 'tangle', value: argument as object };
  }
}

function isKey(value: unknown, keyOf: KeyOf): boolean {
  try {
    return !!keyOf(value);
  } catch {
    return false;
  }
}

/** Whether each value is equal to what its copy was made from. */
export function allMatch(
  copies: readonly Copy[],
  values: readonly unknown[],
  keyOf: KeyOf,
): boolean {
  if (copies.length !== values.length) return false;
  for (let i = 0; i < copies.length; i++) {
    if (!matches(copies[i], values[i], keyOf)) return false;
  }
  return true;
}

function matches(copy: Copy, value: unknown, keyOf: KeyOf): boolean {
  if (isAtom(copy)) return copy === value || Object.is(copy, value);
  if (isAtom(value)) return false;
  const object = value as Properties;
  switch (copy.kind) {
    case 'array':
      return Array.isArray(object) && allMatch(copy.items, object, keyOf);
    case 'object':
      return isPlainObject(object) && propertiesMatch(copy.names, copy.items, object, keyOf);
    case 'element':
      return (
        isValidElement<object>(value) &&
        value.type === copy.type &&
        value.key === copy.key &&
        matches(copy.props, { ...value.props }, keyOf)
      );
    case 'date':
      if (!isDate(object)) return false;
      if (copy.time === undefined) return keyOf(object) === copy.spelling;
      return Object.is(timeOf(object), copy.time);
    case 'ref':
      return object === copy.value && isRef(object);
    default:
      return object === copy.value;
  }
}

function propertiesMatch(
  names: readonly PropertyKey[],
  copies: readonly Copy[],
  object: Properties,
  keyOf: KeyOf,
): boolean {
  const present = namesOf(object);
  if (present.length !== names.length) return false;
  for (let i = 0; i < names.length; i++) {
    const name = names[i]!;
    const isPresent = present[i] === name || Object.hasOwn(object, name);
    if (!isPresent || !matches(copies[i], object[name], keyOf)) return false;
  }
  return true;
}

/** Leaves out the symbols that are not enumerable, under which a store keeps its own books. */
function namesOf(object: object): PropertyKey[] {
  const names: PropertyKey[] = Object.getOwnPropertyNames(object);
  const symbols = Object.getOwnPropertySymbols(object);
  if (!symbols.length) return names;
  return names.concat(symbols.filter((symbol) => ({}).propertyIsEnumerable.call(object, symbol)));
}

/** Counting prototypes, instead of naming Object's, also accepts objects from other realms. */
function isPlainObject(object: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(object);
  return prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype);
}

function hasContent(object: object): boolean {
  return Array.isArray(object) || isPlainObject(object);
}

function isDate(object: object): object is Date {
  if (!('getTime' in object)) return false;
  try {
    Date.prototype.getTime.call(object); // Throws for all but a date, of whatever realm.
    return true;
  } catch {
    return false;
  }
}

/** The time of a date, unless it is of a subclass. */
function timeOf(date: Date): number | undefined {
  return isPlainObject(date.constructor.prototype) ? date.getTime() : undefined;
}

function isRef(object: Properties): boolean {
  if (!('current' in object) || namesOf(object).length !== 1) return false;
  const { current } = object;
  if (isAtom(current)) return current === null || typeof current === 'function';
  return !hasContent(current as object) && !isDate(current as object);
}
