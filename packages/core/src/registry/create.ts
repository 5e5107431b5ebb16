import { end } from '../graph/release.js';
import { link, tick } from '../graph/vertex.js';
import { asRead } from '../lifetimes/after-read.js';
import { within } from '../lifetimes/current.js';
import { OpenedLifetime } from '../lifetimes/opened.js';

/** Holds what one call of `create` has read. It knows how to read again, in case that goes stale. */
export class Selection extends OpenedLifetime {
  /** @param keeper - Holds it. Being older than any screen, that closes after them. */
  constructor(
    readonly keeper: OpenedLifetime,
    readonly select: () => unknown,
  ) {
    super('create', keeper.registry, keeper.registry.root);
    link(keeper, this, 'uses');
  }
}

/** Calls `select` in a lifetime of its own. */
export function keepSelected<T>(keeper: OpenedLifetime, select: () => T): T {
  keeper.assertOpen();
  const selection = new Selection(keeper, select);
  return asRead(() => {
    let selected: T;
    try {
      selected = within(selection, select);
    } catch (error) {
      end(selection);
      throw error;
    }
    // Newer than what it read, so that it holds none of that back when the keeper has closed.
    if (!selection.ended) selection.born = tick();
    const hasFailedReads = keeper.registry.tree.failedReads?.has(selection);
    if (!selection.firstHold && !selection.isClaimed && !hasFailedReads) end(selection);
    return selected;
  });
}
