// The ways up from a thing: to those that use it, and to those that keep it without using it.
import { Instance } from '../deps/instance.js';
import { release } from '../graph/release.js';
import { edgesTo, nextHolderAfter } from '../graph/vertex.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';

/** Includes the reader of an instance that is still being built, which is about to hold it. */
export function usersOf(thing: BaseLifetime): BaseLifetime[] {
  const users = [];
  for (let edge = thing.support; edge; edge = nextHolderAfter(edge)) {
    if (edge.kind === 'uses') users.push(edge.holder);
  }
  if (thing instanceof Instance && thing.reader) users.push(thing.reader);
  return users as BaseLifetime[];
}

export function cancelPeriod(thing: BaseLifetime): void {
  if (thing instanceof Instance && thing.period?.idler === thing) thing.period.cancel();
}

/** Takes a lazyDep from its component, or a delegate from its registry or scope. */
export function disown(thing: BaseLifetime): void {
  if (thing.ended) return;
  for (const edge of edgesTo(thing)) if (edge.kind === 'owns') release(edge);
}
