import { isRoot, type AnnotatedNode } from '../wording/annotations.js';
import { connect, type Box, type Card, type Diagram } from './diagram.js';

type ById = ReadonlyMap<number, AnnotatedNode>;

/** Nodes with the same title fold into one box, if there are more than `over` of them. */
interface Rule {
  /** For a lifetime, a scope or a component. */
  titleOf(node: AnnotatedNode): string;
  over: number;
  /** Whether all the deps of a component fold into one row. */
  hidesDeps: boolean;
  /** Past this, and twice as many arrows, the diagram is hard to read and slow to lay out. */
  maxBoxes: number;
  /** The screens share one column. If there are more, they alone are folded by a later rule. */
  maxScreens: number;
}

const byDeclaration = ({ group }: AnnotatedNode) => group;

/** `chat.room` gives `chat.*`, and `request 17` gives `request *`. */
const byFamily = ({ kind, group }: AnnotatedNode) =>
  (kind === 'lifetime' ? group.replace(/\..*/s, '.*') : group).replace(/\d+/g, '*');

const lifetimesAsOne = (node: AnnotatedNode) => (node.kind === 'lifetime' ? '*' : byFamily(node));

/** Each is coarser than the one before. The first that gives a small enough diagram applies. */
const RULES: Rule[] = [
  { titleOf: byDeclaration, over: 4, hidesDeps: false, maxBoxes: 45, maxScreens: 9 },
  { titleOf: byDeclaration, over: 1, hidesDeps: false, maxBoxes: 60, maxScreens: 14 },
  { titleOf: byFamily, over: 1, hidesDeps: false, maxBoxes: 80, maxScreens: 40 },
  { titleOf: byFamily, over: 1, hidesDeps: true, maxBoxes: 100, maxScreens: 40 },
  { titleOf: lifetimesAsOne, over: 1, hidesDeps: true, maxBoxes: 160, maxScreens: 40 },
  { titleOf: () => '*', over: 1, hidesDeps: true, maxBoxes: Infinity, maxScreens: Infinity },
];

/**
 * Puts each dep in the card of its component, and draws many instances of one declaration as one
 * box. Each node of `apart` gets a box to itself, in a card that is not folded.
 */
export function fold(nodes: readonly AnnotatedNode[], byId: ById, apart: ReadonlySet<number>) {
  const families = byComponent(nodes, byId);
  const alone = new Set([...apart].flatMap((id) => [id, byId.get(id)?.component ?? id]));

  const screens = [...families.keys()].filter(isRoot);
  const services = [...families.keys()].filter((node) => !isRoot(node));
  const leastForScreens = RULES.findIndex(
    (rule) => toBoxes(screens, rule.titleOf, rule.over, new Set()).length <= rule.maxScreens,
  );

  let diagram!: Diagram;
  for (const [index, rule] of RULES.entries()) {
    const forScreens = RULES[Math.max(index, leastForScreens)]!;
    const heads = [
      ...toBoxes(screens, forScreens.titleOf, forScreens.over, alone, 'root '),
      ...toBoxes(services, rule.titleOf, rule.over, alone),
    ];
    diagram = connect(heads.map((head) => toCard(head, families, rule, alone)));
    if (diagram.boxes.length <= rule.maxBoxes && diagram.arrows.length <= 2 * rule.maxBoxes) break;
  }
  return diagram;
}

/** Each node that is no dep, with its deps. A component is there if any of its deps is. */
function byComponent(nodes: readonly AnnotatedNode[], byId: ById) {
  const families = new Map<AnnotatedNode, AnnotatedNode[]>();
  for (const node of nodes) {
    const head = byId.get(node.component ?? node.id) ?? node;
    if (!families.has(head)) families.set(head, []);
    if (head !== node) families.get(head)!.push(node);
  }
  return families;
}

function toCard(
  head: Box,
  families: ReadonlyMap<AnnotatedNode, AnnotatedNode[]>,
  { over, hidesDeps }: Rule,
  alone: ReadonlySet<number>,
): Card {
  const deps = head.members.flatMap((member) => families.get(member)!);
  const [first, ...others] = deps;
  if (first && hidesDeps && !alone.has(head.members[0].id)) {
    const folded = `${head.folded ?? head.members[0].group}.*`;
    return { head, rows: [{ id: `${head.id} *`, members: [first, ...others], folded }] };
  }
  const rows = toBoxes(deps, byDeclaration, head.folded ? 0 : over, alone, `${head.id} `);
  return { head, rows };
}

function toBoxes(
  nodes: readonly AnnotatedNode[],
  titleOf: Rule['titleOf'],
  over: number,
  alone: ReadonlySet<number>,
  idPrefix = '',
): Box[] {
  const groups = new Map<string, { title: string; all: AnnotatedNode[] }>();
  // Oldest first, so that the layout does not depend on who holds what at the moment.
  for (const node of [...nodes].sort((a, b) => a.id - b.id)) {
    const title = titleOf(node);
    // Those that have no name share a title, and may yet have nothing else in common.
    const declaration = title === node.group && node.declaration ? ` ${node.declaration}` : '';
    const id = `${idPrefix}${node.kind} ${title}${declaration}`;
    if (!groups.has(id)) groups.set(id, { title, all: [] });
    groups.get(id)!.all.push(node);
  }

  const boxFor = (node: AnnotatedNode): Box => ({ id: String(node.id), members: [node] });
  return [...groups].flatMap(([id, { title, all }]) => {
    const [first, ...others] = all.filter((node) => !alone.has(node.id));
    const worthFolding = all.length > over && (others.length > 0 || over === 0);
    if (!first || !worthFolding) return all.map(boxFor);
    const folded: Box = { id, members: [first, ...others], folded: title };
    return [...all.filter((node) => alone.has(node.id)).map(boxFor), folded];
  });
}
