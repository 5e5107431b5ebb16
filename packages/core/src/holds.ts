import { now } from './clock.js';
import type { Vertex } from './graph.js';

/**
 * An edge of the graph, threaded on two linked lists so that adding and removing it take constant
 * time from either end, whether a vertex has two holders or a hundred thousand.
 */
export class Hold {
  readonly born = now();
  /** Among the holds that `holder` has. */
  older: Hold | undefined;
  newer: Hold | undefined = undefined;
  /** Among the holds on `held`: a circle, entered at `held.support`. */
  previous: Hold = this;
  next: Hold = this;

  constructor(
    readonly holder: Vertex,
    readonly held: Vertex,
    /** Whether `held` must stay open until `holder` has closed, besides being kept alive. */
    public uses: boolean,
  ) {
    if ((this.older = holder.newest)) this.older.newer = this;
    holder.newest = this;
    joinHolders(this);
  }
}

/** Puts a hold right behind the support, where it is the first to be tried in its place. */
function joinHolders(hold: Hold): void {
  const { support } = hold.held;
  if (support) {
    hold.previous = support;
    hold.next = support.next;
    support.next = support.next.previous = hold;
  } else {
    hold.held.support = hold;
  }
}

export function leaveHolders({ previous, next }: Hold): void {
  previous.next = next;
  next.previous = previous;
}

export function leaveHolder({ holder, older, newer }: Hold): void {
  if (older) older.newer = newer;
  if (newer) newer.older = older;
  else holder.newest = older;
}

/** The holds that a vertex has taken since a time, newest first. */
export function holdsOf<V extends Vertex>(vertex: V, since = 0): (Hold & { held: V })[] {
  const holds = [];
  for (let hold = vertex.newest; hold && hold.born > since; hold = hold.older) holds.push(hold);
  return holds as (Hold & { held: V })[];
}

/**
 * Walks both lists in step, which costs no more than the shorter one. A hold found the long way is
 * moved up, so that asking again is quick even when both lists are long.
 */
export function isHolding(holder: Vertex, held: Vertex): boolean {
  const { support } = held;
  let theirs = support;
  for (let ours = holder.newest; ours && theirs; ours = ours.older) {
    if (theirs.holder === holder) ours = theirs;
    if (ours.held === held) {
      if (ours !== support && ours.previous !== support) {
        leaveHolders(ours);
        joinHolders(ours);
      }
      return true;
    }
    if ((theirs = theirs.next) === support) break;
  }
  return false;
}
