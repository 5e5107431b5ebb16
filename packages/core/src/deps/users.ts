import { nextHolderAfter } from '../graph/vertex.js';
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
