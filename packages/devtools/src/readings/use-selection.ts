import type { InspectedNode, NodeInfo } from '@ninelives/core/inspect';
import { useMemo, useState } from 'react';
import type { Monitor } from './monitor.js';

/** How many nodes are taken out of their folded boxes to show a selected node's chains. */
const MAX_APART = 24;

/** A node, which may have ended since, or a folded box. */
export type Selection = { node: NodeInfo; box?: never } | { box: string; node?: never };

export function useSelection(monitor: Monitor, byId: ReadonlyMap<number, InspectedNode>) {
  const [selection, select] = useState<Selection>();
  const id = selection?.node?.id;

  const { chains, apart } = useMemo(() => {
    if (id === undefined || !byId.has(id)) return { chains: [], apart: new Set<number>() };
    const chains = monitor.chainsTo(id);
    const onChains = new Set(chains.flat().map((node) => node.id));
    return { chains, apart: onChains.size <= MAX_APART ? onChains : new Set([id]) };
  }, [monitor, byId, id]);

  return { selection, select, chains, apart };
}
