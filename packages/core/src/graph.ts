/*
 * Hold and release. A vertex lives while a root reaches it through holds; a root is a vertex that
 * never had a holder. Letting go takes two passes:
 *
 * 1. Condemn: find all that no root reaches any more. This runs no foreign code.
 * 2. Close: each vertex once its users have closed, otherwise the newest first.
 *
 * Counting holders would miss rings. Instead one hold on each vertex is its *support*, and
 * following supports upward always ends at a root. Dropping any other hold changes nothing. Dropping
 * a support starts a search for another, and a search that fails has found a ring.
 */
import { now } from './clock.js';
import { Hold, holdsOf, isHolding, leaveHolder, leaveHolders } from './holds.js';
import { pop, push } from './newest-first.js';

export interface Graph {
  watch?: (step: Step, vertex: Vertex, detail?: unknown) => void;
}

export type Step = 'building' | 'created' | 'failed' | 'held' | 'released' | 'closing' | 'disposed';

/** The vertices that were condemned together. */
interface Sweep {
  unclosed: number;
  promise: Promise<void> | undefined;
  resolve: (() => void) | undefined;
}

export abstract class Vertex {
  born = now();
  support: Hold | undefined = undefined;
  /** The last of the holds that it has. */
  newest: Hold | undefined = undefined;
  /** How many things must finish before it may close. */
  users = 0;
  /** Set once it has ended. It closes then, or later. */
  sweep: Sweep | undefined = undefined;

  constructor(
    readonly graph: Graph,
    /** Closes after this vertex, but is not kept alive by it. */
    readonly parent: Vertex | undefined,
  ) {
    if (parent) parent.users++;
  }

  /** The last chance for an unreachable vertex, alone or with its ring, to get a new holder. */
  abstract spare(ring: Vertex[] | undefined): boolean;
  /** Told at the end, without waiting for users. */
  abstract interrupt(): void;
  /** Never throws or rejects. */
  abstract close(): Promise<unknown> | undefined;
}

/** Has one live vertex hold another, once however often it asks. */
export function hold(holder: Vertex, held: Vertex, uses = true): void {
  if (holder === held || holder.sweep || held.sweep || isHolding(holder, held)) return;
  new Hold(holder, held, uses);
  if (uses) held.users++;
  held.graph.watch?.('held', held, holder);
}

/** Ends `vertices` whoever holds them, drops `holds`, and closes all that this leaves unreached. */
export function release(vertices: Vertex[], holds: Hold[] = []): void {
  const condemned: Vertex[] = (doomed = []);
  sweep = { unclosed: 0, promise: undefined, resolve: undefined };
  dropped = holds;

  for (const hold of holds) {
    leaveHolder(hold);
    stopUsing(hold);
    withdraw(hold);
  }
  condemn(vertices);
  // The list grows as it is walked.
  for (const vertex of condemned) {
    for (let hold = vertex.newest; hold; hold = hold.older) withdraw(hold);
  }
  doomed = dropped = sweep = undefined;

  for (const { held, holder } of holds) held.graph.watch?.('released', held, holder);
  for (const vertex of condemned) vertex.interrupt();
  const ready: Vertex[] = [];
  for (const vertex of condemned) leave(vertex, ready);
  closeAll(ready);
}

// The first pass, and its state while it runs.

let sweep: Sweep | undefined;
let doomed: Vertex[] | undefined;
let dropped: Hold[] | undefined;

/** Adds vertices to the sweep that is being worked out. */
export function condemn(vertices: Vertex[]): void {
  for (const vertex of vertices) if (!vertex.sweep) mark(vertex);
  for (const vertex of vertices) {
    const first = vertex.support;
    vertex.support = undefined;
    for (let hold = first; hold; hold = hold.next === first ? undefined : hold.next) {
      if (!hold.holder.sweep) {
        leaveHolder(hold);
        stopUsing(hold);
        dropped!.push(hold);
      } else if (vertices.length > 1 && closesRing(hold, (step) => step.sweep === sweep)) {
        stopUsing(hold);
      }
    }
  }
}

function mark(vertex: Vertex): void {
  vertex.sweep = sweep;
  vertex.users++; // The sweep itself, so that nothing closes before the second pass.
  sweep!.unclosed++;
  doomed!.push(vertex);
}

function stopUsing(hold: Hold): void {
  if (hold.uses) hold.held.users--;
  hold.uses = false;
}

/** Stops a hold from keeping its target alive. */
function withdraw(hold: Hold): void {
  const { held, next } = hold;
  if (held.sweep) return;
  leaveHolders(hold);
  if (held.support !== hold) return;
  if (next === hold) {
    held.support = undefined;
    if (!held.spare(undefined)) mark(held);
  } else {
    held.support = next;
    const ring = next.holder.support && findSupport(held);
    if (ring && !held.spare(ring)) condemn(ring);
  }
}

/**
 * Searches upward, depth first, for a vertex with no holder: a root, or a condemned vertex that has
 * yet to withdraw and will prompt a new search when it does. Each `support` serves as the cursor
 * over its vertex's holders, so success leaves the path in place. Failure returns the ring.
 */
function findSupport(start: Vertex): Vertex[] | undefined {
  const seen = new Set([start]);
  const firstTried = [start.support!];
  for (let first; (first = firstTried.at(-1));) {
    const { holder, held, next } = first.held.support!;
    if (!holder.support) return;
    if (!seen.has(holder)) {
      seen.add(holder);
      firstTried.push(holder.support);
    } else if ((held.support = next) === first) {
      firstTried.pop();
    }
  }
  return [...seen];
}

/**
 * Every ring has a hold from an older vertex on a newer one. To put a ring in order, that hold is
 * the one to ignore: the others were there when their holders were made.
 */
export function closesRing(hold: Hold, through: (vertex: Vertex) => unknown): boolean {
  const { holder, held } = hold;
  return hold.uses && holder.born < held.born && usedBy([held], through).has(holder);
}

/** All that `users` use, directly or not, with themselves. Each maps to a vertex that uses it. */
export function usedBy<V extends Vertex>(
  users: V[],
  through: (vertex: V) => unknown,
): Map<V, V | undefined> {
  const found = new Map<V, V | undefined>(users.map((user) => [user, undefined]));
  for (const [user] of found) {
    for (const used of [user.parent, ...holdsOf(user).map((hold) => hold.uses && hold.held)]) {
      if (used && !found.has(used as V) && through(used as V)) found.set(used as V, user);
    }
  }
  return found;
}

// The second pass.

/** The vertices whose `close` is on the call stack. */
const closing: Vertex[] = [];

function leave(vertex: Vertex, ready: Vertex[]): void {
  if (!--vertex.users && vertex.sweep) push(ready, vertex);
}

/** Undoes a `users++` that kept a vertex from closing. */
export function unblock(vertex: Vertex): void {
  if (!--vertex.users && vertex.sweep) closeAll([vertex]);
}

function closeAll(ready: Vertex[]): void {
  for (let vertex; (vertex = pop(ready));) {
    vertex.graph.watch?.('closing', vertex);
    closing.push(vertex);
    const pending = vertex.close();
    closing.pop();
    if (pending) finishAfter(pending, vertex);
    else finish(vertex, ready);
  }
}

function finishAfter(pending: Promise<unknown>, vertex: Vertex): void {
  void pending.then(() => closeAll(finish(vertex, [])));
}

function finish(vertex: Vertex, ready: Vertex[]): Vertex[] {
  vertex.graph.watch?.('disposed', vertex);
  for (let hold = vertex.newest; hold; hold = hold.older) {
    hold.held.graph.watch?.('released', hold.held, vertex);
    if (hold.uses) leave(hold.held, ready);
  }
  vertex.newest = undefined;
  if (vertex.parent) leave(vertex.parent, ready);
  if (!--vertex.sweep!.unclosed) vertex.sweep!.resolve?.();
  return ready;
}

/** Resolves when a sweep has closed; at once for a disposer that the sweep is itself waiting for. */
export function closed(sweep: Sweep): Promise<void> {
  const blocked = closing.length ? [...usedBy(closing, (vertex) => vertex.sweep).keys()] : closing;
  return !sweep.unclosed || blocked.some((vertex) => vertex.sweep === sweep)
    ? Promise.resolve()
    : (sweep.promise ??= new Promise((resolve) => (sweep.resolve = resolve)));
}
