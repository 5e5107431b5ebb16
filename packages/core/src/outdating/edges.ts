// Takes a thing from those that keep it without using it.
import { Instance } from '../deps/instance.js';
import { release } from '../graph/release.js';
import { edgesTo } from '../graph/vertex.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';

export function cancelPeriod(thing: BaseLifetime): void {
  if (thing instanceof Instance && thing.period?.idler === thing) thing.period.cancel();
}

/** Takes a lazyDep from its component, or a delegate from its registry or scope. */
export function disown(thing: BaseLifetime): void {
  if (thing.ended) return;
  for (const edge of edgesTo(thing)) if (edge.kind === 'owns') release(edge);
}
