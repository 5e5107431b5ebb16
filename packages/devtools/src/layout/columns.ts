import type { Size } from './geometry.js';

/** How many times wider than high the graph's frame is, in a panel of the default size. */
const ASPECT = 3;
/** A column that is no higher than this fits that frame, and is never split. */
const MIN_CAPACITY = 340;

/** A card, with the gaps around it. */
export interface Block extends Size {
  /** The ids of the cards that it holds. */
  readonly holds: ReadonlySet<string>;
}

/**
 * Gives each card a column, counted from the right, beyond those of all that it holds. Screens
 * would pile up in one tall column, so what does not fit there moves to the next that has room.
 * Of several heights for the columns, this takes the one that needs the least zooming out.
 */
export function assignColumns(blocks: ReadonlyMap<string, Block>): ReadonlyMap<string, number> {
  const order = heldFirst(blocks);
  const total = [...blocks.values()].reduce((sum, { height }) => sum + height, 0);
  let best = fill(blocks, order, MIN_CAPACITY);
  for (let capacity = MIN_CAPACITY * 1.1; capacity < total; capacity *= 1.1) {
    const next = fill(blocks, order, capacity);
    if (next.extent < best.extent) best = next;
  }
  return best.columnOf;
}

/** Each card after those that it holds, rings aside. Those that nothing holds come last. */
function heldFirst(blocks: ReadonlyMap<string, Block>): string[] {
  const held = new Set([...blocks.values()].flatMap(({ holds }) => [...holds]));
  const starts = [...blocks.keys()].filter((id) => !held.has(id));
  const seen = new Set<string>();
  const order: string[] = [];
  function visit(id: string) {
    if (seen.has(id)) return;
    seen.add(id);
    blocks.get(id)!.holds.forEach(visit);
    if (held.has(id)) order.push(id);
  }
  [...starts, ...held].forEach(visit);
  return [...order, ...starts];
}

function fill(blocks: ReadonlyMap<string, Block>, order: string[], capacity: number) {
  const columnOf = new Map<string, number>();
  const columns: Size[] = [];
  for (const id of order) {
    const { width, height, holds } = blocks.get(id)!;
    let index = Math.max(-1, ...[...holds].map((held) => columnOf.get(held) ?? -1)) + 1;
    while (columns[index] && columns[index]!.height + height > capacity) index++;
    const column = columns[index] ?? { width: 0, height: 0 };
    columns[index] = { width: Math.max(column.width, width), height: column.height + height };
    columnOf.set(id, index);
  }
  const width = columns.reduce((sum, column) => sum + column.width, 0);
  return { columnOf, extent: Math.max(width, ...columns.map(({ height }) => height * ASPECT)) };
}
