import type { Registry } from '@ninelives/api';
import { InjectionError } from '../basics/errors.js';
import type { InspectedNode } from './node.js';
import { inspect } from './snapshot.js';

/**
 * For the end of a test: throws `LEAK`, with a list, if a lifetime that was opened on the registry
 * still holds a component or a dep. What only `create`, a delegate or a `keepAlive` period holds is
 * no leak. Screens release a microtask after they unmount, so await something first.
 */
export function assertNoLeaks(registry: Registry): void {
  const nodes = inspect(registry).nodes.filter((node) => node.state !== 'closing');
  const heldBy = new Map<number, InspectedNode[]>(nodes.map((node) => [node.id, []]));
  for (const node of nodes) for (const holder of node.holders) heldBy.get(holder)?.push(node);

  const leaks = nodes.flatMap((lifetime) => {
    if (lifetime.kind !== 'lifetime' || lifetime.holders.length) return [];
    const reached = new Set([lifetime]);
    for (const { id } of reached) for (const held of heldBy.get(id)!) reached.add(held);
    const names = [...reached]
      .filter(({ kind }) => kind !== 'lifetime' && kind !== 'scope')
      .map(({ name }) => name);
    return names.length ? `\n  ${label(lifetime)} holds ${names.join(', ')}` : [];
  });
  if (leaks.length) throw new InjectionError('LEAK', `these lifetimes are open${leaks.join('')}`);
}

function label({ name, reactComponent, uncommitted }: InspectedNode): string {
  return (
    name +
    (reactComponent ? ` in <${reactComponent}>` : '') +
    (uncommitted ? ', never committed,' : '')
  );
}
