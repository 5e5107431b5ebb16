import type { InspectedNode, NodeInfo } from '@ninelives/core/inspect';

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** `<RoomPane> chat.room("a")` */
export function fullName({ name, reactComponent }: NodeInfo): string {
  return reactComponent ? `<${reactComponent}> ${name}` : name;
}

/** What is unusual about a node just now, if anything. */
export function statusOf(node: InspectedNode, time: number): string | undefined {
  const { state, expiresAt, uncommitted, pinnedBy } = node;
  if (expiresAt !== undefined) return `idle ${countdown(expiresAt - time)}`;
  if (state !== 'live') return state;
  return uncommitted ? 'uncommitted' : pinnedBy && 'pinned';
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
