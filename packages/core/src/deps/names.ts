import type { Read } from '../lifetimes/registry.js';

export const UNNAMED = '(unnamed)';

/** A component may hold data too, so the search among its plain objects and arrays is bounded. */
const DEEPEST = 4;
const LONGEST_ARRAY = 100;

const nestedPaths = /* @__PURE__ */ new WeakMap<object, Map<unknown, string>>();

/**
 * Where `owner` holds a dep or wrapper: `repo`, or for one that a helper has made, `page.data`. It is
 * looked up only when an error, an inspection or an invalidation asks.
 */
export function propertyName(owner: unknown, value: unknown): string {
  if (Object(owner) !== owner) return UNNAMED;
  const own = propertiesOf(owner as object).find(([, held]) => held === value);
  return own?.[0] ?? pathsIn(owner as object).get(value) ?? UNNAMED;
}

/** The shortest path to each function below the properties of `owner`. */
function pathsIn(owner: object): Map<unknown, string> {
  const known = nestedPaths.get(owner);
  if (known) return known;
  const paths = new Map<unknown, string>();
  const parts = new Map<object, string[]>([[owner, []]]);
  for (const [part, above] of parts) {
    for (const [name, held] of propertiesOf(part)) {
      if (paths.has(held) || parts.has(held as object)) continue;
      const path = [...above, name];
      if (typeof held === 'function') paths.set(held, path.join('.'));
      else if (path.length < DEEPEST && isSearched(held)) parts.set(held, path);
    }
  }
  nestedPaths.set(owner, paths);
  return paths;
}

function isSearched(value: unknown): value is object {
  try {
    if (Array.isArray(value)) return value.length <= LONGEST_ARRAY;
    return Object.getPrototypeOf(value) === Object.prototype;
  } catch {
    return false; // It is null or undefined, or a proxy refuses.
  }
}

/** Goes through descriptors, so that no getter of the user's runs. */
function propertiesOf(owner: object): [name: string, value: unknown][] {
  try {
    const descriptors = Object.entries(Object.getOwnPropertyDescriptors(owner));
    return descriptors.map(([name, { value }]) => [name, value]);
  } catch {
    return []; // A proxy refuses.
  }
}

/** The key of an entry, as names show it. A component that takes no key shows none. */
export function keyIn(entry: Read['entry']): string | undefined {
  return entry?.id === undefined ? undefined : entry.table.spell(entry.id);
}

/** `app`, or `room("a")`. */
export function withKey(name: string, key: string | undefined): string {
  return key === undefined ? name : `${name}(${key})`;
}
