import type { NodeInfo } from '@ninelives/core/inspect';
import type { AnnotatedNode } from '../wording/annotations.js';
import { marksOf } from '../wording/marks.js';
import { fullName, nameWith, type Shortener } from '../wording/names.js';
import type { Entry } from './history.js';

export interface Matcher {
  node(node: AnnotatedNode): boolean;
  entry(entry: Entry): boolean;
}

/**
 * Finds text in a node's name, with its keys as they are shown, in full, or as errors spell them.
 * It also finds a node by its exclusive name or the start of a mark, and an entry of the timeline by
 * the start of its type.
 */
export function matcherFor(filter: string, shorten: Shortener): Matcher {
  const wanted = filter.trim().toLowerCase();
  const isWanted = (word: string) => word.startsWith(wanted);
  const has = (name: string) => name.toLowerCase().includes(wanted);
  const hasName = (node: NodeInfo) =>
    has(node.name) || has(nameWith(node, shorten)) || has(fullName(node));
  const hasExclusiveName = ({ exclusive = [] }: AnnotatedNode) =>
    exclusive.some(({ name }) => has(name));
  return {
    node: (node) =>
      !wanted || marksOf(node).some(isWanted) || hasName(node) || hasExclusiveName(node),
    entry: ({ type, node }) => isWanted(type) || hasName(node),
  };
}

/** The nodes that match, and all that keeps them alive. */
export function applyFilter(
  nodes: readonly AnnotatedNode[],
  matches: Matcher,
): readonly AnnotatedNode[] {
  const kept = new Set(nodes.filter(matches.node));
  if (kept.size === nodes.length) return nodes;
  const byId = new Map(nodes.map((node) => [node.id, node]));
  for (const { holders } of kept) for (const id of holders) kept.add(byId.get(id)!);
  return nodes.filter((node) => kept.has(node));
}
