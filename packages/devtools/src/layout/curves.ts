import type { Arrow } from '../diagram/diagram.js';
import type { Rect } from './geometry.js';

/** The height that an arrow takes as it passes between the cards of a column. */
export const LANE = 3;
/** How far a row is indented, to make room for the arrows between rows. */
export const GUTTER = 11;

export interface Curve extends Arrow {
  /** As SVG writes it. */
  readonly path: string;
}

/** The room that the arrows between two cards have in each column that they pass, left to right. */
export type Road = readonly Rect[];

/**
 * Gives each arrow a path, on a lane of its own. An implied one is seldom drawn, and borrows a lane.
 * @param roadOf - Gives none for an arrow within a card.
 */
export function trace(
  arrows: readonly Arrow[],
  rects: ReadonlyMap<string, Rect>,
  roadOf: (arrow: Arrow) => Road | undefined,
): Curve[] {
  const yOf = (id: string) => rects.get(id)!.y;
  const topFirst = [...arrows].sort((a, b) => yOf(a.from) - yOf(b.from) || yOf(a.to) - yOf(b.to));
  const taken = new Map<Road, number>();

  return topFirst.map((arrow) => {
    const [from, to] = [rects.get(arrow.from)!, rects.get(arrow.to)!];
    const road = roadOf(arrow);
    if (!road) return { ...arrow, path: pathWithin(from, to) };
    const lane = taken.get(road) ?? 0;
    if (!arrow.implied) taken.set(road, lane + 1);
    const via = road.map((room) => laneIn(room, lane));
    if (to.x < from.x) via.reverse();
    return { ...arrow, path: pathThrough([from, ...via, to]) };
  });
}

function laneIn({ x, y, width, height }: Rect, lane: number): Rect {
  return { x, y: y + Math.min(lane * LANE, height), width, height: 0 };
}

const middleOf = ({ y, height }: Rect) => y + height / 2;

/** Runs level through each column and bends in the gaps, so that it crosses no card. */
function pathThrough(stops: Rect[]): string {
  const [first, last] = [stops[0]!, stops.at(-1)!];
  const forward = last.x > first.x;
  const entry = ({ x, width }: Rect) => (forward ? x : x + width);
  const exit = ({ x, width }: Rect) => (forward ? x + width : x);
  // An arrow that closes a ring runs backwards, a little below the one that it answers.
  const level = (stop: Rect) => middleOf(stop) + (forward || !stop.height ? 0 : 5);

  let path = `M${exit(first)} ${level(first)}`;
  stops.slice(1).forEach((stop, index) => {
    const before = stops[index]!;
    const [start, end] = [exit(before), entry(stop) + (forward ? -6 : 6)];
    const [middle, y0, y1] = [(start + end) / 2, level(before), level(stop)];
    path += `H${start}C${middle} ${y0} ${middle} ${y1} ${end} ${y1}`;
  });
  return `${path}H${entry(last)}`;
}

/** From one row of a card to another, in the gutter before their names. */
function pathWithin(from: Rect, to: Rect): string {
  const [y0, y1] = [middleOf(from) + 3, middleOf(to) - 1];
  const end = from.x + GUTTER + 5;
  const out = from.x + Math.max(3, GUTTER - 1 - Math.abs(y1 - y0) / 6);
  return `M${end} ${y0}C${out} ${y0} ${out} ${y0} ${out} ${(y0 + y1) / 2}S${out} ${y1} ${end - 5} ${y1}H${end}`;
}
