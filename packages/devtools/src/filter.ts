import type { InspectedNode, NodeInfo } from '@ninelives/core/inspect';
import { fullName } from './words.js';

export function matches(node: NodeInfo, filter: string): boolean {
  return fullName(node).toLowerCase().includes(filter.trim().toLowerCase());
}

/** The nodes that match, and all that keeps them alive. */
export function applyFilter(
  nodes: readonly InspectedNode[],
  filter: string,
): readonly InspectedNode[] {
  if (!filter.trim()) return nodes;
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const kept = new Set(nodes.filter((node) => matches(node, filter)));
  for (const { holders } of kept) for (const id of holders) kept.add(byId.get(id)!);
  return nodes.filter((node) => kept.has(node));
}
