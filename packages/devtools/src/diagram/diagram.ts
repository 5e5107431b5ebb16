import type { AnnotatedNode } from '../wording/annotations.js';

/** What is drawn for one node, or for several that are folded together. */
export interface Box {
  readonly id: string;
  readonly members: readonly [AnnotatedNode, ...AnnotatedNode[]];
  /** For a folded box, the name that its members share: `room.repo`. */
  readonly folded?: string;
}

/** A component with a row for each of its deps, or a lifetime or a scope with none. */
export interface Card {
  readonly head: Box;
  readonly rows: readonly Box[];
}

/** From the box of a holder to the box of what it holds. */
export interface Arrow {
  readonly from: string;
  readonly to: string;
  /**
   * It is drawn only on a selected node's chains. Either it leads to a component, and an arrow to one
   * of its deps says as much, or it leads from a screen to the scope around it, as each screen's does.
   */
  readonly implied: boolean;
}

export interface Diagram {
  readonly cards: readonly Card[];
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
  /** The id of each node's box. */
  readonly boxOf: ReadonlyMap<number, string>;
}

export const boxesOf = ({ head, rows }: Card): Box[] => [head, ...rows];

/** Finds the arrows. A component and its own deps need none: the card shows that they belong. */
export function connect(unordered: readonly Card[]): Diagram {
  const boxOf = new Map<number, string>();
  const headOf = new Map<string, string>();
  for (const card of unordered) {
    for (const { id, members } of boxesOf(card)) {
      headOf.set(id, card.head.id);
      for (const member of members) boxOf.set(member.id, id);
    }
  }

  const holdersOf = new Map<Box, string[]>();
  for (const box of unordered.flatMap(boxesOf)) {
    const holders = box.members.flatMap(({ holders }) => holders.map((id) => boxOf.get(id)));
    const drawn = [...new Set(holders)].filter((from) => from !== undefined);
    const isOwn = (from: string) =>
      from === box.id || from === headOf.get(box.id) || headOf.get(from) === box.id;
    holdersOf.set(box, drawn.filter((from) => !isOwn(from)).sort());
  }

  const screens = findScreens(holdersOf);
  const cards = unordered.map(({ head, rows }) => ({ head, rows: holdersFirst(rows, holdersOf) }));
  const arrows = cards.flatMap(({ head, rows }) => {
    const toRows = rows.flatMap((row) =>
      holdersOf.get(row)!.map((from) => ({ from, to: row.id, implied: false })),
    );
    const users = new Set(toRows.map(({ from }) => headOf.get(from)));
    const isImplied = (from: string) =>
      kindOf(head) === 'scope' ? screens.has(from) : users.has(headOf.get(from));
    const toHead = holdersOf
      .get(head)!
      .map((from) => ({ from, to: head.id, implied: isImplied(from) }));
    return [...toHead, ...toRows];
  });
  return { cards, boxes: cards.flatMap(boxesOf), arrows, boxOf };
}

const kindOf = ({ members }: Box) => members[0].kind;

/** The ids of the lifetimes that hold a component or a dep, unlike those that only open a scope. */
function findScreens(holdersOf: ReadonlyMap<Box, string[]>): Set<string> {
  const lifetimes = new Set<string>();
  const users: string[] = [];
  for (const [box, holders] of holdersOf) {
    if (kindOf(box) === 'lifetime') lifetimes.add(box.id);
    else if (kindOf(box) !== 'scope') users.push(...holders);
  }
  return new Set(users.filter((id) => lifetimes.has(id)));
}

/** Orders a card's rows so that the arrows between them run downward, rings aside. */
function holdersFirst(rows: readonly Box[], holdersOf: ReadonlyMap<Box, string[]>): Box[] {
  const waiting = new Map(rows.map((row) => [row.id, row]));
  const ordered: Box[] = [];
  function place(id: string) {
    const row = waiting.get(id);
    if (!row) return;
    waiting.delete(id);
    holdersOf.get(row)!.forEach(place);
    ordered.push(row);
  }
  for (const { id } of rows) place(id);
  return ordered;
}
