import type { Registry } from '@ninelives/api';
import { assertNoLeaks, inspect, type InspectedNode } from '@ninelives/core/inspect';

/** Far more than screens and finished calls take to let go. A timer might be a fake, and never fire. */
const MICROTASKS = 100;

/** Lets what is on its way out release, and gives the `LEAK` error for the rest, if there is any. */
export async function findLeak(registry: Registry): Promise<Error | undefined> {
  for (let turn = 0; turn < MICROTASKS; turn++) await Promise.resolve();
  const { nodes } = inspect(registry);
  const holders = new Set(nodes.flatMap((node) => node.holders));
  if (!nodes.some((node) => holders.has(node.id) && isLeftOpen(node))) return undefined;
  try {
    assertNoLeaks(registry);
  } catch (leak) {
    return leak as Error;
  }
}

/** A render that threw is not: it has no screen to unmount, and would be released in time. */
function isLeftOpen({ kind, state, holders, uncommitted }: InspectedNode): boolean {
  return kind === 'lifetime' && state === 'live' && holders.length === 0 && !uncommitted;
}
