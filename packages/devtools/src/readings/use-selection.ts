import type { NodeInfo } from '@ninelives/core/inspect';
import { useMemo, useState } from 'react';
import type { AnnotatedNode } from '../wording/annotations.js';
import type { Monitor } from './monitor.js';

/** How many nodes are taken out of their folded boxes to show a selected node's chains. */
const MAX_APART = 24;

/** A node, which may have ended since, or a folded box. */
export type Selection = { node: NodeInfo; box?: never } | { box: string; node?: never };

/** The one screen that needs a node must not be lost among its idle holders. */
const usedFirst = ([a]: AnnotatedNode[], [b]: AnnotatedNode[]) =>
  Number(a!.unused ?? false) - Number(b!.unused ?? false);

export function useSelection(monitor: Monitor, byId: ReadonlyMap<number, AnnotatedNode>) {
  const [selection, select] = useState<Selection>();
  const id = selection?.node?.id;

  const { chains, apart } = useMemo(() => {
    if (id === undefined || !byId.has(id)) return { chains: [], apart: new Set<number>() };
    const chains = monitor
      .chainsTo(id)
      .filter((ids) => ids.every((id) => byId.has(id))) // The registry may be ahead of the reading.
      .map((ids) => ids.map((id) => byId.get(id)!))
      .sort(usedFirst);
    const onChains = new Set(chains.flat().map((node) => node.id));
    return { chains, apart: onChains.size <= MAX_APART ? onChains : new Set([id]) };
  }, [monitor, byId, id]);

  return { selection, select, chains, apart };
}
