import type { Registry } from '@ninelives/api';
import { InjectionError } from '../basics/errors.js';
import type { InspectedNode } from './node.js';
import { inspect } from './snapshot.js';

/**
 * The chains of holds that keep a node alive. Each runs from an open lifetime, the registry or an
 * idle node down to the node itself. There is one, the shortest, for each such start and each of
 * the node's holders. A node that has closed has none.
 */
export function whyAlive(registry: Registry, id: number): InspectedNode[][] {
  if (typeof id !== 'number') throw new InjectionError('BAD_ARGUMENT', 'expected the id of a node');
  const nodes = new Map(inspect(registry).nodes.map((node) => [node.id, node]));
  const target = nodes.get(id);
  if (!target) return [];

  const chains = isStart(target) ? [[target]] : [];
  for (const holder of target.holders) {
    // Upward, breadth first. Each id maps to the next on its way down.
    const below = new Map([[holder, id]]);
    for (const [at] of below) {
      const node = nodes.get(at)!;
      if (isStart(node)) {
        const chain = [];
        for (let step = at; step !== id; step = below.get(step)!) chain.push(nodes.get(step)!);
        chains.push([...chain, target]);
      }
      for (const above of node.holders) if (above !== id && !below.has(above)) below.set(above, at);
    }
  }
  return chains;
}

const isStart = ({ holders, state, expiresAt }: InspectedNode) =>
  !holders.length || state === 'idle' || expiresAt !== undefined;
