/*
 * Hold and release. A vertex is alive while a root reaches it through edges.
 *
 * Counting holders would miss rings, and tracing all that a release can reach would cost too much.
 * So each vertex remembers one edge, its *support*, by which a root reaches it. Losing any other
 * edge changes nothing. A vertex that loses its support is an *orphan*, and searches upward through
 * its other holders:
 *
 * - If the search meets a root, the path to it becomes the support, and what lies below the orphan
 *   is never looked at.
 * - If not, all that the search passed is unreachable, and ends. What they supported are the next
 *   orphans.
 *
 * No user code runs until there are no orphans left. Then all that has ended closes, in one sweep.
 */
import { sweep } from './closing.js';
import { ringsOf } from './rings.js';
import { edgesTo, nextHolderAfter, removeFromHeld, removeFromHolder } from './vertex.js';
import type { Edge, Vertex } from './vertex.js';

// The release in progress. None of it outlives a synchronous call.
let orphans: Vertex[] = [];
let ended: Vertex[] = [];
/** While this is above zero, a change only adds to those lists. */
let nesting = 0;

let marks = 0;
/** The mark of the vertices that were found reachable since the graph last lost a holder. */
let reachable = 0;

/** Ends a vertex, whoever holds it, with all that only it kept alive. */
export function end(vertex: Vertex): void {
  nesting++;
  try {
    markEnded(vertex);
  } finally {
    nesting--;
  }
  collect();
}

/** Removes an edge, and ends all that only it kept alive. */
export function release(edge: Edge): void {
  if (edge.holder.state !== 'open') return;
  removeFromHolder(edge);
  letGo(edge);
  collect();
}

/** Makes several changes as one, so that all that they end closes in one order. */
export function together(change: () => void): void {
  nesting++;
  try {
    change();
  } finally {
    nesting--;
    collect();
  }
}

/** Has a root depend on its holders from now on. `edge` is one from a vertex that is older. */
export function uproot(root: Vertex, edge: Edge | undefined): void {
  root.isRoot = false;
  if (edge && !root.shelters) {
    root.support = edge;
  } else {
    // Its holders may be alive only because it was a root.
    orphans.push(root);
    collect();
  }
}

function markEnded(vertex: Vertex): void {
  if (vertex.state !== 'open') return;
  vertex.state = 'ended';
  ended.push(vertex);
  for (let edge = vertex.firstHold; edge; edge = edge.nextHold) letGo(edge);
  vertex.onEnd?.();
}

function letGo(edge: Edge): void {
  const { held } = edge;
  if (held.support === edge && held.state === 'open') orphans.push(held);
  removeFromHeld(edge);
}

/** Settles the fate of every orphan, then closes what has ended. */
function collect(): void {
  if (orphans.length === 0 && ended.length === 0) return;
  reachable = ++marks;
  if (nesting > 0) return;

  const lost = ended;
  nesting++;
  try {
    for (const orphan of orphans) examine(orphan); // The list grows meanwhile.
  } finally {
    nesting--;
    orphans = [];
    ended = [];
  }
  if (lost.length > 0) sweep(lost);
}

function examine(orphan: Vertex): void {
  if (orphan.state !== 'open' || isKnownReachable(orphan)) return;
  if (!orphan.support && !orphan.wantsGrace()) return markEnded(orphan); // It has no holder at all.
  const unreachable = searchForRoot(orphan);
  if (!unreachable) return;
  if (!unreachable.some(wantsGrace)) return unreachable.forEach(markEnded);

  // Holders come first, so nothing begins its grace period while another's would still keep it.
  for (const ring of ringsOf(unreachable, holdersOf)) {
    const idle = ring.find(wantsGrace);
    if (idle) {
      idle.beginGrace!(ring);
      orphans.push(orphan);
      return;
    }
    ring.forEach(markEnded);
  }
}

/**
 * Searches upward, depth first, and makes the path to a root the support of each vertex on it. A
 * later search starts there, which puts this one's dead ends last in line.
 *
 * @returns All that it passed, if it met no root.
 */
function searchForRoot(orphan: Vertex): Vertex[] | undefined {
  const seen = ++marks;
  orphan.mark = seen;
  const passed = [orphan];
  const path: Edge[] = [];

  let edge = orphan.support;
  while (edge || path.length > 0) {
    if (!edge) {
      edge = nextHolderAfter(path.pop()!);
    } else if (edge.holder.mark === seen) {
      edge = nextHolderAfter(edge);
    } else {
      const { holder } = edge;
      path.push(edge);
      if (isKnownReachable(holder)) {
        adoptPath(path, holder);
        return undefined;
      }
      holder.mark = seen;
      passed.push(holder);
      edge = holder.support;
    }
  }
  return passed;
}

function adoptPath(path: Edge[], top: Vertex): void {
  if (top.isRoot) top.shelters = true;
  for (const edge of path) {
    edge.held.support = edge;
    edge.held.mark = reachable;
  }
}

const isKnownReachable = (vertex: Vertex) => vertex.isRoot || vertex.mark === reachable;
const wantsGrace = (vertex: Vertex) => vertex.wantsGrace();
const holdersOf = (vertex: Vertex) => edgesTo(vertex).map((edge) => edge.holder);
