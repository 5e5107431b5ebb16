import type { Read } from '../lifetimes/registry.js';

export const UNNAMED = '(unnamed)';

/**
 * The name of the property of `owner` that holds a dep or wrapper. It is looked up only when an error
 * or an inspection asks, and through descriptors, so that no getter of the user's runs.
 */
export function propertyName(owner: unknown, value: unknown): string {
  const properties = Object.getOwnPropertyDescriptors(owner ?? {});
  return Object.keys(properties).find((name) => properties[name]!.value === value) ?? UNNAMED;
}

/** The key of an entry, as names show it. A component that takes no key shows none. */
export function keyIn(entry: Read['entry']): string | undefined {
  return entry?.id === undefined ? undefined : entry.table.spell(entry.id);
}

/** `app`, or `room("a")`. */
export function withKey(name: string, key: string | undefined): string {
  return key === undefined ? name : `${name}(${key})`;
}
