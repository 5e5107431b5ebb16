import type { InspectedNode, NodeInfo } from '@ninelives/core/inspect';
import { fullName, shortName, type Shortener } from '../wording/names.js';

export type Matcher = (node: NodeInfo) => boolean;

/** Finds text in a node's name, with its keys in full or as they are shown. */
export function matcherFor(filter: string, shorten: Shortener): Matcher {
  const wanted = filter.trim().toLowerCase();
  const has = (name: string) => name.toLowerCase().includes(wanted);
  return (node) => !wanted || has(fullName(node)) || has(shortName(node, shorten));
}

/** The nodes that match, and all that keeps them alive. */
export function applyFilter(
  nodes: readonly InspectedNode[],
  matches: Matcher,
): readonly InspectedNode[] {
  const kept = new Set(nodes.filter(matches));
  if (kept.size === nodes.length) return nodes;
  const byId = new Map(nodes.map((node) => [node.id, node]));
  for (const { holders } of kept) for (const id of holders) kept.add(byId.get(id)!);
  return nodes.filter((node) => kept.has(node));
}
