import { edgesFrom, usedBy, type Edge, type Vertex } from './vertex.js';

/**
 * The edges to ignore in order to put `vertices` in an order of use. Every ring has an edge from an
 * older vertex to a newer one. Those give way: the others were there when their holders were made.
 */
export function ringBreaks(vertices: Vertex[]): Edge[] {
  return ringsOf(vertices, usedBy).flatMap((ring) => {
    const members = new Set(ring);
    return ring
      .flatMap(edgesFrom)
      .filter(
        ({ holder, held, kind }) => kind === 'uses' && members.has(held) && holder.born < held.born,
      );
  });
}

interface Visit<T> {
  readonly unvisited: T[];
  /** Its place on the stack of items that are in no group yet. */
  readonly place: number;
  /** The lowest such place that it leads back to. */
  lowest: number;
}

/**
 * Groups the items that lead to each other; one that is in no ring is a group by itself. A group
 * comes after those that it leads to. This is Tarjan's algorithm, with a loop in place of recursion,
 * since a chain may be longer than the call stack.
 */
export function ringsOf<T>(items: T[], next: (item: T) => T[]): T[][] {
  const rings: T[][] = [];
  const unseen = new Set(items);
  const stack: T[] = [];
  const places = new Map<T, number>();
  const path: Visit<T>[] = [];

  function enter(item: T): void {
    const place = stack.length;
    unseen.delete(item);
    stack.push(item);
    places.set(item, place);
    path.push({ unvisited: next(item), place, lowest: place });
  }

  function leave({ place, lowest }: Visit<T>): void {
    path.pop();
    if (lowest < place) return leadsBack(path.at(-1)!, lowest);
    const ring = stack.splice(place);
    for (const member of ring) places.delete(member);
    rings.push(ring);
  }

  for (const start of unseen) {
    enter(start);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const item = visit.unvisited.pop();
      if (item === undefined) leave(visit);
      else if (unseen.has(item)) enter(item);
      else leadsBack(visit, places.get(item) ?? Infinity);
    }
  }
  return rings;
}

function leadsBack(visit: Visit<unknown>, place: number): void {
  visit.lowest = Math.min(visit.lowest, place);
}
