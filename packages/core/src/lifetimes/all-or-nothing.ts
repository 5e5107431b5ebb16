import { end } from '../graph/release.js';
import { move, tick } from '../graph/vertex.js';
import { within } from './current.js';
import type { BaseLifetime } from './lifetime.js';
import { OpenedLifetime } from './opened.js';

/** Runs an injection with `lifetime` current. If it throws, gives back what it acquired. */
export function allOrNothing<T>(lifetime: BaseLifetime, injection: () => T): T {
  lifetime.assertOpen();
  const start = tick();
  const cleanupCount = lifetime.cleanups?.length ?? 0;
  try {
    return within(lifetime, injection);
  } catch (error) {
    if (!lifetime.ended) undo(lifetime, start, cleanupCount);
    throw error;
  }
}

/** Hands the holds and cleanups of a failed injection to a lifetime of their own, and ends that. */
function undo(lifetime: BaseLifetime, start: number, cleanupCount: number): void {
  const edges = [];
  for (let edge = lifetime.lastHold; edge && edge.madeAt >= start; edge = edge.previousHold) {
    edges.push(edge);
  }
  const heir = new OpenedLifetime('undo', lifetime.registry, lifetime);
  heir.isRoot = true;
  heir.cleanups = lifetime.cleanups?.splice(cleanupCount);
  const children = [];
  for (const edge of edges.reverse()) {
    if (edge.kind === 'uses') move(edge, heir);
    else if ((edge.held as BaseLifetime).kind === 'lifetime') children.push(edge.held);
  }
  children.forEach(end);
  end(heir);
}
