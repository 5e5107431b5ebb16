import { end, release, together } from '../graph/release.js';
import { edgesFrom, link, tick } from '../graph/vertex.js';
import { asRead } from '../lifetimes/after-read.js';
import { OpenedLifetime, within } from '../lifetimes/lifetime.js';
import { isPromise } from '../values/promises.js';

/**
 * Calls `select` in a lifetime of its own, and again in a new one whenever what it read goes stale.
 *
 * @param keeper - Holds that lifetime. Being older than any screen, it closes after them.
 */
export function keepSelected<T>(keeper: OpenedLifetime, select: () => T): T {
  keeper.assertOpen();
  const { registry } = keeper;
  const lifetime = new OpenedLifetime('create', registry, registry.root);
  link(keeper, lifetime, 'uses');
  // Bound, since V8 puts a function literal that is assigned to a property in its old heap.
  lifetime.onStale = selectAgain.bind(undefined, keeper, lifetime, select);

  return asRead(() => {
    let selected: T;
    try {
      selected = within(lifetime, select);
    } catch (error) {
      end(lifetime);
      throw error;
    }
    // Newer than what it read, so that it holds none of that back when the keeper has closed.
    if (lifetime.state === 'open') lifetime.born = tick();
    if (!lifetime.firstHold && !lifetime.isClaimed) end(lifetime);
    return selected;
  });
}

/** It is all one read, so that `old` has ended before it could be told of another invalidation. */
function selectAgain(keeper: OpenedLifetime, old: OpenedLifetime, select: () => unknown): unknown {
  return asRead(() => {
    let selected;
    try {
      selected = keepSelected(keeper, select);
    } catch (error) {
      releaseStale(old); // The rest is still to be kept.
      throw error;
    }
    end(old);
    return isPromise(selected) ? selected : undefined; // A rejection is a failure too.
  });
}

function releaseStale(lifetime: OpenedLifetime): void {
  together(() => {
    for (const edge of edgesFrom(lifetime)) {
      if ('staleBecause' in edge.held && edge.held.staleBecause) release(edge);
    }
  });
}
