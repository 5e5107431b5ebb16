// What follows from a snapshot as a whole, but is in none of its nodes.
import type { InspectedNode } from '@ninelives/core/inspect';

export interface AnnotatedNode extends InspectedNode {
  /** Only keepAlive periods reach it. Its `state` is `idle` only if the period is its own. */
  readonly unused: boolean;
  /** For a component: how many of its `holders` are its own unused deps. */
  readonly idleDeps: number;
  /** For what a refresh has built, or is building: the older instance that holds it. */
  readonly replaces: number | undefined;
}

export function annotate(nodes: readonly InspectedNode[]): AnnotatedNode[] {
  const used = findUsed(nodes);
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const isUnused = ({ id, state }: InspectedNode) => state !== 'closing' && !used.has(id);

  return nodes.map((node) => {
    const holders = node.holders.map((id) => byId.get(id)!);
    return {
      ...node,
      unused: isUnused(node),
      idleDeps: holders.filter((dep) => dep.component === node.id && isUnused(dep)).length,
      replaces: holders.find((holder) => precedes(holder, node))?.id,
    };
  });
}

function precedes({ kind, name, refresh, stale }: InspectedNode, node: InspectedNode): boolean {
  return kind === node.kind && name === node.name && (refresh ?? stale) !== undefined;
}

/** Whether use begins here: it is the registry, or a lifetime that was opened on it. */
export function isRoot({ kind, holders }: InspectedNode): boolean {
  return (kind === 'lifetime' || kind === 'registry') && !holders.length;
}

function findUsed(nodes: readonly InspectedNode[]): Set<number> {
  // Each dep holds its component, though a snapshot seldom lists that.
  const heldBy = new Map(
    nodes.map(({ id, component }) => [id, component === undefined ? [] : [component]]),
  );
  for (const { id, holders } of nodes) for (const holder of holders) heldBy.get(holder)?.push(id);

  const used = new Set(nodes.filter(isRoot).map(({ id }) => id));
  for (const id of used) for (const held of heldBy.get(id) ?? []) used.add(held);
  return used;
}

/** A component's idle deps are part of it, and no sign that anything needs it. */
export function holderCount({ holders, idleDeps }: AnnotatedNode): number {
  return holders.length - idleDeps;
}
