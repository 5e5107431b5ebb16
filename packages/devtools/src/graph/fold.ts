import type { InspectedNode } from '@ninelives/core/inspect';

/** Past these, a graph is hard to read and slow to lay out. */
const MAX_BOXES = 80;
const MAX_ARROWS = 160;

/** What is drawn for one node, or for several that are folded together. */
export interface Box {
  readonly id: string;
  readonly members: readonly [InspectedNode, ...InspectedNode[]];
  readonly title: string;
  readonly subtitle: string;
}

export interface Arrow {
  readonly from: string;
  readonly to: string;
}

export interface Diagram {
  readonly boxes: readonly Box[];
  /** From each holder to what it holds. */
  readonly arrows: readonly Arrow[];
  /** From each component to its deps. These are not drawn, but set the order of the columns. */
  readonly guides: readonly Arrow[];
  /** The id of each node's box. */
  readonly boxOf: ReadonlyMap<number, string>;
}

interface Rule {
  /** Nodes of one kind that get the same title fold, if there are more than `over`. */
  titleOf(node: InspectedNode, component: InspectedNode | undefined): string;
  over: number;
}

/** Each is coarser than the one before. The first that gives a small enough diagram applies. */
const RULES: Rule[] = [
  { titleOf: ({ group }) => group, over: 4 },
  { titleOf: ({ group }) => group, over: 1 },
  {
    titleOf: ({ group }, component) =>
      component ? `${component.group}.*` : group.replace(/\d+/g, '*'),
    over: 1,
  },
  { titleOf: () => '*', over: 1 },
];

/** Draws many instances of one declaration as one box, but each node of `apart` by itself. */
export function fold(
  nodes: readonly InspectedNode[],
  byId: ReadonlyMap<number, InspectedNode>,
  apart: ReadonlySet<number>,
): Diagram {
  let diagram!: Diagram;
  for (const rule of RULES) {
    diagram = connect(toBoxes(nodes, byId, apart, rule));
    if (diagram.boxes.length <= MAX_BOXES && diagram.arrows.length <= MAX_ARROWS) break;
  }
  return diagram;
}

function toBoxes(
  nodes: readonly InspectedNode[],
  byId: ReadonlyMap<number, InspectedNode>,
  apart: ReadonlySet<number>,
  { titleOf, over }: Rule,
): Box[] {
  const groups = new Map<string, { title: string; all: InspectedNode[] }>();
  // Oldest first, so that the layout does not depend on who holds what at the moment.
  for (const node of [...nodes].sort((a, b) => a.id - b.id)) {
    const title = titleOf(node, byId.get(node.component!));
    const id = `${node.kind} ${title}`;
    if (!groups.has(id)) groups.set(id, { title, all: [] });
    groups.get(id)!.all.push(node);
  }

  const alone = (node: InspectedNode) => boxFor(node, byId.get(node.component!));
  return [...groups].flatMap(([id, { title, all }]) => {
    const [first, ...others] = all.filter((node) => !apart.has(node.id));
    if (all.length <= over || !first || !others.length) return all.map(alone);
    const folded: Box = { id, members: [first, ...others], title, subtitle: first.kind };
    return [...all.filter((node) => apart.has(node.id)).map(alone), folded];
  });
}

function boxFor(node: InspectedNode, component: InspectedNode | undefined): Box {
  const { id, kind, name, reactComponent } = node;
  return {
    id: String(id),
    members: [node],
    title: component ? name.slice(component.name.length + 1) : name,
    subtitle: component
      ? `${kind} · ${component.name}`
      : reactComponent
        ? `<${reactComponent}>`
        : kind,
  };
}

function connect(boxes: Box[]): Diagram {
  const boxOf = new Map<number, string>();
  for (const { id, members } of boxes) for (const member of members) boxOf.set(member.id, id);

  const arrows: Arrow[] = [];
  const guides: Arrow[] = [];
  for (const { id: to, members } of boxes) {
    const link = (links: Arrow[], ids: (number | undefined)[]) => {
      for (const from of new Set(ids.map((id) => boxOf.get(id!)))) {
        if (from !== undefined && from !== to) links.push({ from, to });
      }
    };
    const holders = members.flatMap((member) => member.holders);
    const components = members.map((member) => member.component);
    link(arrows, holders);
    link(guides, components);
  }
  return { boxes, arrows, guides, boxOf };
}
