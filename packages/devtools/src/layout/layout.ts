import { Graph, layout, type EdgeLabel, type NodeLabel } from '@dagrejs/dagre';
import type { Arrow } from '../diagram/diagram.js';
import { assignColumns, type Block } from './columns.js';
import { LANE, trace, type Curve } from './curves.js';
import type { Rect, Size } from './geometry.js';

const COLUMN_GAP = 36;
const CARD_GAP = 9;
const SCREEN_GAP = 7;
const ROAD_GAP = 6;

export interface Layout extends Size {
  /** By the id of the card's head. */
  readonly cards: ReadonlyMap<string, Rect>;
  /** By the id of the box. */
  readonly rects: ReadonlyMap<string, Rect>;
  readonly curves: readonly Curve[];
}

/** All that a layout depends on. States and counts change far more often than this does. */
export interface Shape {
  /** The boxes of each card, its head first. */
  readonly cards: readonly (readonly (Size & { readonly id: string })[])[];
  readonly arrows: readonly Arrow[];
  /** The ids of the cards for the first column. No arrow leads to them. */
  readonly screens: readonly string[];
}

/** The place of a card, or of a road, in its column. */
type Slot = { -readonly [Side in keyof Rect]: number } & { readonly gap: number };

/** Places the cards in columns: screens first, and holders to the left of what they hold. */
export function layOut(shape: Shape): Layout {
  const cardOf = new Map(shape.cards.flatMap((boxes) => boxes.map(({ id }) => [id, boxes[0]!.id])));
  const { cards, roads } = arrange(shape, cardOf);
  const size = pack([...cards.values(), ...[...roads.values()].flat()]);

  const rects = new Map<string, Rect>();
  for (const boxes of shape.cards) {
    const { x, y: top, width } = cards.get(boxes[0]!.id)!;
    let y = top;
    for (const { id, height } of boxes) {
      rects.set(id, { x, y, width, height });
      y += height;
    }
  }

  const roadOf = ({ from, to }: Arrow) => roads.get(pairId(cardOf.get(from)!, cardOf.get(to)!));
  const curves = trace(shape.arrows, rects, roadOf);
  return { ...size, cards, rects, curves };
}

const pairId = (a: string, b: string) => [a, b].sort().join('\n');

/** A node left of all columns, by which dagre's unconnected parts are kept in line. */
const ANCHOR = '\n';

/**
 * Has dagre order the cards of each column. The arrows between two cards take one road past the
 * columns between them, with a lane each.
 */
function arrange(shape: Shape, cardOf: ReadonlyMap<string, string>) {
  const blocks = new Map<string, Block & { holds: Set<string> }>();
  const graph = new Graph<object, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: 'LR', ranksep: COLUMN_GAP, nodesep: CARD_GAP, edgesep: ROAD_GAP });
  const gapAfter = (id: string) => (shape.screens.includes(id) ? SCREEN_GAP : CARD_GAP);
  for (const boxes of shape.cards) {
    const { id } = boxes[0]!;
    const width = Math.max(...boxes.map(({ width }) => width));
    const height = boxes.reduce((sum, { height }) => sum + height, 0);
    graph.setNode(id, { width, height });
    blocks.set(id, {
      width: width + COLUMN_GAP,
      height: height + gapAfter(id),
      holds: new Set(),
      isScreen: shape.screens.includes(id),
    });
  }
  const lanes = new Map<string, number>();
  for (const arrow of shape.arrows) {
    const [from, to] = [cardOf.get(arrow.from)!, cardOf.get(arrow.to)!];
    if (from !== to) blocks.get(from)!.holds.add(to);
    if (!arrow.implied) lanes.set(pairId(from, to), (lanes.get(pairId(from, to)) ?? 0) + 1);
  }
  if (blocks.size) placeInColumns(graph, blocks);

  const cards = new Map<string, Slot>();
  for (const id of graph.nodes()) {
    const { x = 0, y = 0, width, height } = graph.node(id);
    cards.set(id, { x, y: y - height / 2, width, height, gap: gapAfter(id) });
  }
  const columns = new Set([...cards.values()].map(({ x }) => x));
  const roads = new Map<string, Slot[]>();
  for (const edge of graph.edges()) {
    const id = pairId(edge.v, edge.w);
    const height = ((lanes.get(id) ?? 1) - 1) * LANE;
    const points = graph.edge(edge).points!.slice(1, -1);
    const passed = points.filter(({ x }) => columns.has(x));
    roads.set(
      id,
      passed.map(({ x, y }) => ({ x, y, width: 0, height, gap: ROAD_GAP })),
    );
  }
  return { cards, roads };
}

/** dagre keeps edges as short as it may, so their lengths fix the columns. */
function placeInColumns(
  graph: Graph<object, NodeLabel, EdgeLabel>,
  blocks: ReadonlyMap<string, Block>,
) {
  const columnOf = assignColumns(blocks);
  for (const [id, { holds }] of blocks) {
    for (const held of holds) {
      const span = columnOf.get(id)! - columnOf.get(held)!;
      if (span > 0) graph.setEdge(id, held, { minlen: span });
      else graph.setEdge(held, id, { minlen: -span });
    }
  }
  const sources = graph.sources();
  const anchorColumn = Math.max(...columnOf.values()) + 1;
  graph.setNode(ANCHOR, { width: 0, height: 0 });
  for (const id of sources) graph.setEdge(ANCHOR, id, { minlen: anchorColumn - columnOf.get(id)! });
  layout(graph, { useDynamic: false });
  graph.removeNode(ANCHOR);
}

/**
 * dagre spreads cards out to keep arrows straight, and the panel has no height to spare. This moves
 * the slots together until all are within the fullest column's height, and aligns their sides.
 */
function pack(slots: Slot[]): Size {
  const byCentre = new Map<number, Slot[]>();
  for (const slot of [...slots].sort((a, b) => a.x - b.x || a.y - b.y)) {
    if (!byCentre.has(slot.x)) byCentre.set(slot.x, []);
    byCentre.get(slot.x)!.push(slot);
  }
  const columns = [...byCentre.values()];
  const heightOf = (column: Slot[]) =>
    column.reduce((sum, { height, gap }) => sum + height + gap, 0);
  const height = Math.max(0, ...columns.map(heightOf));
  const spread = Math.max(0, ...slots.map(({ y, height }) => y + height));

  let x = 0;
  for (const column of columns) {
    const width = Math.max(...column.map((slot) => slot.width));
    let top = 0;
    let needed = heightOf(column);
    for (const slot of column) {
      const wanted = ((slot.y + slot.height / 2) * height) / spread - (slot.height + slot.gap) / 2;
      top = Math.max(top, Math.min(wanted, height - needed));
      Object.assign(slot, { x, y: Math.round(top + slot.gap / 2), width });
      top += slot.height + slot.gap;
      needed -= slot.height + slot.gap;
    }
    x += width + COLUMN_GAP;
  }
  return { width: Math.max(0, x - COLUMN_GAP), height };
}
