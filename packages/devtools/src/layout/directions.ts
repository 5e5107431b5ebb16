import type { Rect } from './geometry.js';

export type Direction = readonly [dx: number, dy: number];

export const ARROW_KEYS: Record<string, Direction | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/**
 * The box that an arrow key leads to: the next in the column, or the closest in the next column.
 * That way each box can be reached from any other.
 */
export function neighbour(
  rects: ReadonlyMap<string, Rect>,
  id: string,
  [dx, dy]: Direction,
): string | undefined {
  const from = rects.get(id)!;
  return [...rects]
    .map(([id, { x, y, width }]) => ({
      id,
      x: Math.round(x + width / 2 - from.x - from.width / 2),
      y: y - from.y,
    }))
    .filter(({ x, y }) => (dx ? x * dx > 0 : x === 0 && y * dy > 0))
    .sort((a, b) => Math.abs(a.x) - Math.abs(b.x) || Math.abs(a.y) - Math.abs(b.y))[0]?.id;
}
