/*
 * Hold and release. A vertex lives while a root reaches it through holds. To end one:
 *
 * 1. Condemn what only it kept alive. Counting holders alone would miss rings, so this is a trial:
 *    subtract its holds, and those of all it reaches. A vertex with holders left is held from
 *    outside, so it is acquitted along with all that it reaches. No foreign code runs in this step.
 * 2. Close the condemned: each once its users have closed, otherwise the newest first.
 *
 * The trial stops at pinned vertices, so its cost follows what may end, not the size of the graph.
 */

export interface Vertex {
  /** Orders vertices by age. */
  born: number;
  /** What it uses and keeps alive. An array is quickest while short; a long one gets an index. */
  holds: Vertex[];
  index: Set<Vertex> | undefined;
  /** What it keeps alive without using it. These close before it does. */
  owned: Set<Vertex> | undefined;
  owner: Vertex | undefined;
  /** How many vertices hold or own it. */
  refs: number;
  /** 1 if a root owns it, directly or through other anchors. It can then be in no ring. */
  anchor: 0 | 1;
  /** How many of its holders are anchors, plus one while it is a root, as each new vertex is. */
  pins: number;
  /** On trial, or condemned. */
  suspect: boolean | undefined;
  /** Set once it has been spared. That happens again only after an outside holder has reached it. */
  grace: unknown;
  /** How many things must finish before it may close. */
  users: number;
  /** Set when it is condemned. */
  sweep: Sweep | undefined;

  /** Whether it would rather be spared, if nothing reaches it. */
  pleads(): unknown;
  /** Gives a spared vertex a new holder. Returns a vertex that is to end in its place, if any. */
  spare(): Vertex | undefined;
  /** Told when it is condemned, without waiting for its users. */
  interrupt(): void;
  /** Never throws or rejects. */
  close(): Promise<unknown> | undefined;
  readonly graph: Graph;
}

export interface Graph {
  /** Closes last of all. */
  readonly root: Vertex;
  /** The sweeps that are waiting for a promise. */
  readonly draining: Set<Vertex[]>;
  watcher: { held(held: Vertex, holder: Vertex): void; closed(vertex: Vertex): void } | undefined;
}

/** The vertices that were condemned together. */
export interface Sweep {
  unclosed: number;
  done?: Promise<void>;
  announce?: (value?: unknown) => void;
}

/** Has one vertex hold another, once however often it asks. */
export const hold = (holder: Vertex, held: Vertex): void => {
  if (holder.holds.length > 16) holder.index ??= new Set(holder.holds);
  if (holder === held || (holder.index?.has(held) ?? holder.holds.includes(held))) return;
  holder.holds.push(held);
  holder.index?.add(held);
  count(holder, held, 1);
  holder.graph.watcher?.held(held, holder);
};

export const own = (owner: Vertex, vertex: Vertex): void => {
  (owner.owned ??= new Set()).add(vertex);
  vertex.owner = owner;
  count(owner, vertex, 1);
};

export const count = (holder: Vertex, held: Vertex, change: number): void => {
  held.refs += change;
  if (holder.anchor) held.pins += change;
};

const keptBy = (vertex: Vertex) =>
  vertex.owned ? [...vertex.holds, ...vertex.owned] : vertex.holds;

/** Ends a vertex, whoever holds it, with all that only it kept. Resolves once they have closed. */
export const end = (first: Vertex): Promise<void> => {
  if (!first.sweep) condemn(first);
  const sweep = first.sweep!;
  // A disposer cannot wait for a sweep that is waiting for it.
  return !sweep.done || search(closing, (vertex) => vertex.sweep === sweep)
    ? Promise.resolve()
    : sweep.done;
};

/** Counts the trials, so that a root can tell whether it has sheltered anything from one. */
export let trials = 0;

const condemn = (first: Vertex): void => {
  trials++;
  const sweep: Sweep = (first.sweep = { unclosed: 0 });
  first.suspect = true;
  first.pins = 0;
  first.owner?.owned?.delete(first);

  const suspects = [first];
  for (const suspect of suspects) {
    for (const held of keptBy(suspect)) {
      count(suspect, held, -1);
      if (!(held.suspect || held.pins || held.owner?.pins)) held.suspect = !!suspects.push(held);
    }
  }
  for (const suspect of suspects) if (suspect.refs) acquit(suspect);

  // Newest first, so that a vertex is spared only once those that use it have had their turn.
  const displaced = suspects
    .filter((suspect) => !suspect.grace && suspect.pleads())
    .sort((a, b) => b.born - a.born)
    .map((suspect) => suspect.suspect && acquit(suspect, true) && suspect.spare());

  // Whatever the condemned use, dead or alive, cannot close before they have.
  const condemned = suspects.filter((suspect) => suspect.suspect && (suspect.sweep = sweep));
  sweep.unclosed = condemned.length;
  for (const vertex of condemned) {
    vertex.users++; // The sweep itself, so that nothing closes before all have been told.
    if (vertex.owner) vertex.holds.push(vertex.owner);
    if (!vertex.anchor) vertex.holds.push(vertex.graph.root);
    for (const held of vertex.holds) {
      if (held.sweep && (held.sweep !== sweep || closesRing(vertex, held))) drop(vertex, held);
      else held.users++;
    }
  }

  for (const vertex of condemned) vertex.interrupt();
  unblock(condemned);
  for (const vertex of displaced) if (vertex) void end(vertex);

  if (sweep.unclosed) {
    first.graph.draining.add(condemned);
    sweep.done = new Promise((resolve) => (sweep.announce = resolve)).then(() => {
      first.graph.draining.delete(condemned);
    });
  }
};

/** Forgets a hold on a vertex that has ended. */
export const drop = (holder: Vertex, held: Vertex): void => {
  holder.holds = holder.holds.filter((other) => other !== held);
  holder.index = undefined;
};

/** Takes a vertex off trial, with all that it reaches. Says whether it could. */
const acquit = (first: Vertex, bySparing?: boolean): boolean => {
  const reached = [first];
  for (const vertex of reached) {
    // An anchor is on trial only because its owner is ending.
    if (!vertex.suspect || vertex.sweep || vertex.anchor) continue;
    vertex.suspect = false;
    if (!bySparing) vertex.grace = undefined;
    for (const held of keptBy(vertex)) {
      count(vertex, held, 1);
      reached.push(held);
    }
  }
  return !first.suspect;
};

/**
 * Every ring has a hold from an older vertex on a newer one. To put a ring in order, that hold is
 * the one to ignore: the others were there when their holders were made.
 */
export const closesRing = (holder: Vertex, held: Vertex): unknown =>
  !holder.anchor && holder.born < held.born && search([held], (used) => used === holder);

/** Follows holds from `starts`, breadth first. If it meets `goal`, returns all that it has seen. */
export const search = <V extends Vertex>(
  starts: V[],
  goal: (vertex: V) => boolean,
  through?: (vertex: V) => unknown,
): Set<V> | undefined => {
  const seen = new Set(starts);
  for (const vertex of seen) {
    if (goal(vertex)) return seen;
    for (const held of vertex.holds as V[]) if (!through || through(held)) seen.add(held);
  }
};

/** The vertices whose `close` is on the call stack. */
const closing: Vertex[] = [];

/** Takes one user from each vertex, and closes those that this sets free. */
export const unblock = (vertices: Vertex[]): void => {
  const ready: Vertex[] = [];
  for (;;) {
    for (const vertex of vertices) {
      if (--vertex.users || !vertex.sweep) continue;
      // Oldest first. Things are mostly held in the order that they were made, so few have to move.
      let at = ready.length;
      while (at && ready[at - 1]!.born > vertex.born) ready[at] = ready[--at]!;
      ready[at] = vertex;
    }
    const newest = ready.pop();
    if (!newest) return;
    closing.push(newest);
    const pending = newest.close();
    closing.pop();
    void pending?.then(() => unblock(finish(newest)));
    vertices = pending ? [] : finish(newest);
  }
};

/** Lets go of all that a closed vertex refers to, and returns what it used. */
const finish = (vertex: Vertex): Vertex[] => {
  const { holds, sweep } = vertex;
  vertex.graph.watcher?.closed(vertex);
  vertex.holds = [];
  vertex.index = vertex.owned = undefined;
  if (!--sweep!.unclosed) sweep!.announce?.();
  return holds;
};
