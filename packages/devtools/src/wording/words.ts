import type { InspectedNode } from '@ninelives/core/inspect';

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** The kind that some nodes share. Only deps are ever folded with other kinds. */
export function kindOf(nodes: readonly InspectedNode[]): string {
  const kinds = new Set(nodes.map(({ kind }) => kind));
  return kinds.size > 1 ? 'deps' : [...kinds].join();
}

function conditionOf({ state, stale, uncommitted }: InspectedNode): string | undefined {
  if (stale && state !== 'closing') return 'stale';
  if (state !== 'live') return state;
  return uncommitted && 'uncommitted';
}

/** What is unusual about a node just now, if anything. */
export function statusOf(node: InspectedNode, time: number): string | undefined {
  const { expiresAt, pinnedBy } = node;
  if (expiresAt !== undefined) return `idle ${countdown(expiresAt - time)}`;
  return conditionOf(node) ?? (pinnedBy && 'pinned');
}

/** What is unusual about the nodes of a folded box: `2 stale`, `3 idle`. Stale ones come first. */
export function summarize(nodes: readonly InspectedNode[]): string[] {
  const counts = new Map([['stale', 0]]);
  for (const condition of nodes.map(conditionOf)) {
    if (condition) counts.set(condition, (counts.get(condition) ?? 0) + 1);
  }
  return [...counts].flatMap(([condition, amount]) => (amount ? `${amount} ${condition}` : []));
}

export function countdown(ms: number): string {
  const seconds = Math.max(0, Math.ceil(ms / 1000));
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200 ? `${Math.ceil(seconds / 60)} min` : `${Math.ceil(seconds / 3600)} h`;
}

export function duration(ms: number): string {
  return ms < 1000 ? `${ms.toFixed(ms < 10 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(1)} s`;
}

export function clockTime(time: number): string {
  return new Date(time).toTimeString().slice(0, 8);
}
