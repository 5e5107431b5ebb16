import type { Size } from './geometry.js';

/** How many times wider than high the graph's frame is, in a panel of the default size. */
const ASPECT = 3;
/** A column that is no higher than this fits that frame, and is never split. */
const MIN_CAPACITY = 340;

/** A card, with the gaps around it. */
export interface Block extends Size {
  /** The ids of the cards that it holds. */
  readonly holds: ReadonlySet<string>;
  readonly isScreen: boolean;
}

/**
 * Gives each card a column, counted from the right, beyond those of all that it holds. The screens
 * have the leftmost to themselves. A service that does not fit its column moves to the next that has
 * room. Of several heights for the columns, this takes the one that needs the least zooming out.
 */
export function assignColumns(blocks: ReadonlyMap<string, Block>): ReadonlyMap<string, number> {
  const screens = new Map([...blocks].filter(([, { isScreen }]) => isScreen));
  const services = new Map([...blocks].filter(([id]) => !screens.has(id)));
  const screensWidth = Math.max(0, ...[...screens.values()].map(({ width }) => width));
  const extentOf = ({ width, height }: Size) => Math.max(screensWidth + width, height * ASPECT);

  const order = heldFirst(services);
  const least = Math.max(MIN_CAPACITY, heightOf(screens));
  let best = fill(services, order, least);
  for (let capacity = least * 1.1; capacity < heightOf(services) * 1.1; capacity *= 1.1) {
    const next = fill(services, order, capacity);
    if (extentOf(next) < extentOf(best)) best = next;
  }
  for (const id of screens.keys()) best.columnOf.set(id, best.count);
  return best.columnOf;
}

const heightOf = (blocks: ReadonlyMap<string, Block>) =>
  [...blocks.values()].reduce((sum, { height }) => sum + height, 0);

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
  const height = Math.max(0, ...columns.map((column) => column.height));
  return { columnOf, count: columns.length, width, height };
}
