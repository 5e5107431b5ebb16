import { Graph, layout, type EdgeLabel, type NodeLabel, type Point } from '@dagrejs/dagre';
import type { Arrow, Box, Diagram } from './fold.js';

const BOX_HEIGHT = 36;
const COLUMN_GAP = 48;

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Rect extends Point, Size {}

export interface Layout extends Size {
  readonly rects: ReadonlyMap<string, Rect>;
  readonly curves: readonly (Arrow & { readonly path: string })[];
}

/** All that a layout depends on. States and counts change far more often than this does. */
export interface Shape {
  readonly widths: readonly (readonly [id: string, width: number])[];
  readonly arrows: readonly Arrow[];
  readonly guides: readonly Arrow[];
}

export function shapeOf({ boxes, arrows, guides }: Diagram): Shape {
  return { widths: boxes.map((box) => [box.id, widthOf(box)]), arrows, guides };
}

/** An estimate from the fonts in the style sheet. Text that does not fit gets an ellipsis. */
function widthOf({ title, subtitle, members }: Box): number {
  const badge = members.length > 1 ? 54 : 24;
  return Math.ceil(
    Math.min(230, 20 + Math.max(title.length * 7.3 + badge, 4 + subtitle.length * 5.7)),
  );
}

/** Places the boxes from left to right, holders before what they hold. */
export function layOut({ widths, arrows, guides }: Shape): Layout {
  if (!widths.length) return { width: 0, height: 0, rects: new Map(), curves: [] };
  const graph = new Graph<object, NodeLabel, EdgeLabel>();
  const options = { rankdir: 'LR', ranksep: COLUMN_GAP, nodesep: 12, edgesep: 2, marginy: 4 };
  graph.setGraph(options);
  for (const [id, width] of widths) graph.setNode(id, { width, height: BOX_HEIGHT });
  for (const { from, to } of arrows) graph.setEdge(from, to, { weight: 2 });
  for (const { from, to } of guides) {
    // A dep that holds its component stays to the left of it.
    if (!graph.hasEdge(from, to) && !graph.hasEdge(to, from)) graph.setEdge(from, to, {});
  }
  layout(graph, { useDynamic: false });

  const rects = new Map<string, Rect>();
  const columns = new Map<number, number>();
  for (const [id, width] of widths) {
    const { x = 0, y = 0 } = graph.node(id);
    rects.set(id, { x: x - width / 2, y: y - BOX_HEIGHT / 2, width, height: BOX_HEIGHT });
    columns.set(x, Math.max(width, columns.get(x) ?? 0));
  }

  const curves = arrows.map((arrow) => {
    const [from, to] = [graph.node(arrow.from), graph.node(arrow.to)];
    const via = graph.edge(arrow.from, arrow.to).points!.filter(({ x }) => columns.has(x));
    return { ...arrow, path: pathThrough([from, ...via, to] as Stop[], columns) };
  });
  const { width, height } = graph.graph() as Size;
  return { width, height, rects, curves };
}

/** The centre of a box, or of the lane by which an arrow passes a column. */
type Stop = Point & { width?: number };

/** Runs level through each column and bends in the gaps, so that it crosses no box. */
function pathThrough(stops: Stop[], columns: ReadonlyMap<number, number>): string {
  const [first, last] = [stops[0]!, stops.at(-1)!];
  const way = Math.sign(last.x - first.x);
  // An arrow that closes a ring runs backwards, a little below the one that it answers.
  const drop = way < 0 ? 10 : 0;
  const edge = ({ x }: Stop, side: number) => x + (side * columns.get(x)!) / 2;

  let path = `M${first.x + (way * first.width!) / 2} ${first.y + drop}`;
  stops.slice(1).forEach((stop, index) => {
    const before = stops[index]!;
    const [start, end] = [edge(before, way), edge(stop, -way) - way * 6];
    const [middle, y0, y1] = [(start + end) / 2, before.y + drop, stop.y + drop];
    path += `H${start}C${middle} ${y0} ${middle} ${y1} ${end} ${y1}`;
  });
  return `${path}H${last.x - (way * last.width!) / 2}`;
}
