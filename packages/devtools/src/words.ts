import type { InspectedNode } from '@ninelives/core/inspect';

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** The kind that some nodes share. Only deps are ever folded with other kinds. */
export function kindOf(nodes: readonly InspectedNode[]): string {
  const kinds = new Set(nodes.map(({ kind }) => kind));
  return kinds.size > 1 ? 'deps' : [...kinds].join();
}

/** What is unusual about a node just now, if anything. */
export function statusOf(node: InspectedNode, time: number): string | undefined {
  const { state, expiresAt, uncommitted, pinnedBy } = node;
  if (expiresAt !== undefined) return `idle ${countdown(expiresAt - time)}`;
  if (state !== 'live') return state;
  return uncommitted ? 'uncommitted' : pinnedBy && 'pinned';
}

/** What is unusual about the nodes of a folded box: `3 idle`, `1 closing`. */
export function summarize(nodes: readonly InspectedNode[]): string[] {
  const counts = new Map<string, number>();
  for (const { state, uncommitted } of nodes) {
    const status = uncommitted ? 'uncommitted' : state;
    if (status !== 'live') counts.set(status, (counts.get(status) ?? 0) + 1);
  }
  return [...counts].map(([status, amount]) => `${amount} ${status}`);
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
