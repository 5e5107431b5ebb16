import { nextHolderAfter, usedBy } from '../graph/vertex.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { Instance } from './instance.js';

/** Includes the reader of an instance that is still being built, which is about to hold it. */
export function usersOf(thing: BaseLifetime): BaseLifetime[] {
  const users = [];
  for (let edge = thing.support; edge; edge = nextHolderAfter(edge)) {
    if (edge.kind === 'uses') users.push(edge.holder);
  }
  if (thing instanceof Instance && thing.reader) users.push(thing.reader);
  return users as BaseLifetime[];
}

/**
 * These things, and all that uses them at any depth.
 *
 * @param alsoFor - Gives what is to count as a user of a thing besides.
 */
export function allUsersOf(
  things: readonly BaseLifetime[],
  alsoFor?: (thing: BaseLifetime) => BaseLifetime | undefined,
): Set<BaseLifetime> {
  const all = new Set(things);
  for (const thing of all) {
    for (const user of usersOf(thing)) all.add(user);
    const other = alsoFor?.(thing);
    if (other) all.add(other);
  }
  return all;
}

/** A thing, and all that it uses at any depth. */
export function allUsedBy(thing: BaseLifetime): Set<BaseLifetime> {
  const all = new Set([thing]);
  for (const user of all) for (const used of usedBy(user)) all.add(used as BaseLifetime);
  return all;
}
