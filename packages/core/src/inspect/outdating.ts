import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { causeOfStaleness, findOutdating, type Progress } from '../outdating/state.js';
import type { Describe } from './describe.js';
import type { InspectedNode } from './node.js';

/** What `invalidate`, `refresh`, `evict` and `exclusive` have done to a lifetime. */
export function outdatingOf(
  lifetime: BaseLifetime,
  describe: Describe,
): Pick<InspectedNode, 'stale' | 'evicted' | 'refresh' | 'exclusive'> {
  const state = findOutdating(lifetime);
  const stale = causeOfStaleness(lifetime);
  const evicted = state?.evicted.get(lifetime);
  const refresh = state?.refreshes.get(lifetime);
  const claims = state?.names?.claims.get(lifetime) ?? [];
  const exclusive = [...claims].map(([name, state]) => ({ name, state }));

  function nameOf(cause: BaseLifetime) {
    const { id, name } = describe(cause);
    return { id, name };
  }
  return {
    ...(stale && { stale: nameOf(stale) }),
    ...(evicted && { evicted: nameOf(evicted) }),
    ...(refresh && { refresh: describeRefresh(refresh) }),
    ...(exclusive.length > 0 && { exclusive }),
  };
}

function describeRefresh({ failures, error }: Progress): InspectedNode['refresh'] {
  return failures
    ? { state: 'failing', failures, error: textOf(error) }
    : { state: 'loading', failures };
}

function textOf(error: unknown): string {
  try {
    return String(error);
  } catch {
    return `(${typeof error})`; // Anything can be thrown, even what has no text.
  }
}
