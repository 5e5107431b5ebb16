// A snapshot calls a node idle only while its own keepAlive period runs. But all that such nodes
// alone keep is just as unused, and the panel says so.
import type { InspectedNode } from '@ninelives/core/inspect';

export interface AnnotatedNode extends InspectedNode {
  /** No open lifetime reaches it, nor the registry: only keepAlive periods do. */
  readonly unused: boolean;
  /** For a component: how many of its `holders` are its own unused deps. */
  readonly idleDeps: number;
}

export function annotate(nodes: readonly InspectedNode[]): AnnotatedNode[] {
  const used = findUsed(nodes);
  const unused = new Map<number, InspectedNode>();
  for (const node of nodes) {
    if (node.state !== 'closing' && !used.has(node.id)) unused.set(node.id, node);
  }
  return nodes.map((node) => ({
    ...node,
    unused: unused.has(node.id),
    idleDeps: node.holders.filter((id) => unused.get(id)?.component === node.id).length,
  }));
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
