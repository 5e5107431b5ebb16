// What follows from a snapshot as a whole, but is in none of its nodes.
import type { InspectedNode } from '@ninelives/core/inspect';

export interface AnnotatedNode extends InspectedNode {
  /** Only keepAlive periods reach it. Its `state` is `idle` only if the period is its own. */
  readonly unused?: boolean;
  /** For a component: how many of its `holders` are its own unused deps. */
  readonly idleDeps?: number;
  /** For what a refresh has built, or is building: the older instance that holds it. */
  readonly replaces?: number | undefined;
}

export function annotate(nodes: readonly InspectedNode[]): AnnotatedNode[] {
  const unused = findUnused(nodes);
  const outdated = byId(nodes.filter(({ refresh, stale }) => refresh ?? stale));

  return nodes.map((node) => {
    const idleDeps = node.holders.filter((id) => unused.get(id)?.component === node.id).length;
    const replaces = node.holders.find((id) => isNamesake(outdated.get(id), node));
    const isPlain = !unused.has(node.id) && !idleDeps && replaces === undefined;
    return isPlain ? node : { ...node, unused: unused.has(node.id), idleDeps, replaces };
  });
}

const byId = (nodes: InspectedNode[]) => new Map(nodes.map((node) => [node.id, node]));

const isNamesake = (a: InspectedNode | undefined, b: InspectedNode) =>
  a?.kind === b.kind && a.name === b.name;

/** Whether use begins here: it is the registry, or a lifetime that was opened on it. */
export function isRoot({ kind, holders }: InspectedNode): boolean {
  return (kind === 'lifetime' || kind === 'registry') && !holders.length;
}

function findUnused(nodes: readonly InspectedNode[]): Map<number, InspectedNode> {
  if (!nodes.some(({ state, expiresAt }) => state === 'idle' || expiresAt)) return new Map();

  // Each dep holds its component, though a snapshot seldom lists that.
  const heldBy = new Map(
    nodes.map(({ id, component }) => [id, component === undefined ? [] : [component]]),
  );
  for (const { id, holders } of nodes) for (const holder of holders) heldBy.get(holder)?.push(id);

  const used = new Set(nodes.filter(isRoot).map(({ id }) => id));
  for (const id of used) for (const held of heldBy.get(id) ?? []) used.add(held);
  return byId(nodes.filter(({ id, state }) => state !== 'closing' && !used.has(id)));
}

/** A component's idle deps are part of it, and no sign that anything needs it. */
export function holderCount({ holders, idleDeps = 0 }: AnnotatedNode): number {
  return holders.length - idleDeps;
}
