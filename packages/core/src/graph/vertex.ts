/*
 * The graph's data structure. Each edge is in two linked lists, that of its holder and that of the
 * held, so it can be followed either way and removed in constant time.
 */

let clock = 0;

/** A number greater than all before it. It orders vertices and edges by age. */
export function tick(): number {
  return ++clock;
}

/** Both kinds keep the held alive. What a vertex *uses* closes after it; what it *owns* need not. */
export type EdgeKind = 'uses' | 'owns';

export class Edge {
  readonly madeAt = clock;
  /** Among the edges from its holder, oldest first. */
  previousHold: Edge | undefined = undefined;
  nextHold: Edge | undefined = undefined;
  /** Among the edges to the held. That list is a circle, so any edge can be made its first. */
  previousHolder: Edge = this;
  nextHolder: Edge = this;

  constructor(
    public holder: Vertex,
    readonly held: Vertex,
    readonly kind: EdgeKind,
  ) {}
}

/** The vertices that ended together. */
export interface Sweep {
  unclosed: number;
  /** Both are set if some of them have to wait. */
  closed: Promise<void> | undefined;
  resolve: (() => void) | undefined;
}

export abstract class Vertex {
  /** An ended vertex waits for its users. It is closing from when its own disposers begin. */
  state: 'open' | 'ended' | 'closing' | 'closed' = 'open';
  born = tick();
  /** Whether it is alive with no holder. */
  isRoot = false;
  /** Whether a search has ended at this root, so that older vertices may now depend on it. */
  shelters = false;
  /** The first of the edges to it. Following these upward from an open vertex leads to a root. */
  support: Edge | undefined = undefined;
  firstHold: Edge | undefined = undefined;
  lastHold: Edge | undefined = undefined;
  /** What it uses, once that is too much to scan. */
  index: Set<Vertex> | undefined = undefined;
  /** The number of the last search that passed. */
  mark = 0;
  /** How many things must finish before it may close. */
  blockers = 0;
  sweep: Sweep | undefined = undefined;

  /** @param parent - Closes after this vertex, but is not kept alive by it. */
  constructor(readonly parent: Vertex | undefined) {}

  /** Whether it gives way to all else that may close, whatever their ages. */
  closesLast(): boolean {
    return false;
  }

  /** Whether it would stay for a while if nothing reached it. */
  wantsGrace(): boolean {
    return false;
  }

  /** Finds a holder for `ring`, which is unreachable and includes this vertex. */
  beginGrace?(ring: Vertex[]): void;
  /** Told as it ends, while the graph is in flux. It may end or release more, but run no user code. */
  onEnd?(): void;
  /** Told once all that ends with it has ended, before any of them closes. */
  interrupt?(): void;
  /** Told if it has not closed by the time that the release returns. */
  abstract onDelay(): void;
  /** Closes it. Never throws or rejects. */
  abstract runDisposers(): Promise<unknown> | undefined;
  /** Told once it has closed, while its holds can still be listed. */
  abstract onClosed(): void;
}

/** Adds an edge. The first one to a vertex is its support. */
export function link(holder: Vertex, held: Vertex, kind: EdgeKind): Edge {
  const edge = new Edge(holder, held, kind);
  addToHolder(edge);
  const { support } = held;
  if (support) {
    // Next in line, since the newest holder is likely to be close to a root, and to stay longest.
    edge.previousHolder = support;
    edge.nextHolder = support.nextHolder;
    support.nextHolder.previousHolder = edge;
    support.nextHolder = edge;
  } else {
    held.support = edge;
  }
  return edge;
}

/** Gives an edge to another holder. */
export function move(edge: Edge, holder: Vertex): void {
  removeFromHolder(edge);
  edge.holder = holder;
  addToHolder(edge);
}

function addToHolder(edge: Edge): void {
  const { holder } = edge;
  edge.previousHold = holder.lastHold;
  edge.nextHold = undefined;
  if (holder.lastHold) holder.lastHold.nextHold = edge;
  else holder.firstHold = edge;
  holder.lastHold = edge;
  if (holder.index && edge.kind === 'uses') holder.index.add(edge.held);
}

/** The edge keeps its `nextHold`, so that a loop over the list may go on. */
export function removeFromHolder(edge: Edge): void {
  const { holder, previousHold, nextHold } = edge;
  if (previousHold) previousHold.nextHold = nextHold;
  else holder.firstHold = nextHold;
  if (nextHold) nextHold.previousHold = previousHold;
  else holder.lastHold = previousHold;
  if (holder.index && edge.kind === 'uses') holder.index.delete(edge.held);
}

export function removeFromHeld(edge: Edge): void {
  const { held, previousHolder, nextHolder } = edge;
  previousHolder.nextHolder = nextHolder;
  nextHolder.previousHolder = previousHolder;
  if (held.support === edge) held.support = nextHolder === edge ? undefined : nextHolder;
  // A holder that is slow to close must not keep other holders in memory.
  edge.previousHolder = edge.nextHolder = edge;
}

/** The next edge to the same vertex, unless the circle is complete. */
export function nextHolderAfter(edge: Edge): Edge | undefined {
  return edge.nextHolder === edge.held.support ? undefined : edge.nextHolder;
}

const LONGEST_SCAN = 16;

export function uses(holder: Vertex, held: Vertex): boolean {
  if (holder.index) return holder.index.has(held);
  let scanned = 0;
  for (let edge = holder.firstHold; edge; edge = edge.nextHold) {
    if (edge.held === held && edge.kind === 'uses') return true;
    if (++scanned > LONGEST_SCAN) {
      holder.index = new Set(usedBy(holder));
      return holder.index.has(held);
    }
  }
  return false;
}

export function edgesFrom(holder: Vertex): Edge[] {
  const edges = [];
  for (let edge = holder.firstHold; edge; edge = edge.nextHold) edges.push(edge);
  return edges;
}

export function edgesTo(held: Vertex): Edge[] {
  const edges = [];
  for (let edge = held.support; edge; edge = nextHolderAfter(edge)) edges.push(edge);
  return edges;
}

export function usedBy(holder: Vertex): Vertex[] {
  return edgesFrom(holder)
    .filter((edge) => edge.kind === 'uses')
    .map((edge) => edge.held);
}
