import type { InspectedNode } from '@ninelives/core/inspect';
import { holderCount, type AnnotatedNode } from './annotations.js';

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** The kind that some nodes share. Only deps are ever folded with other kinds. */
export function kindOf(nodes: readonly InspectedNode[]): string {
  const kinds = new Set(nodes.map(({ kind }) => kind));
  return kinds.size > 1 ? 'deps' : [...kinds].join();
}

/** `2 holders`, or `kept by 88 idle deps` for a component that nothing else keeps. */
export function holdersOf(node: AnnotatedNode): string {
  const holders = count(holderCount(node), 'holder');
  if (!node.idleDeps) return holders;
  const deps = count(node.idleDeps, 'idle dep');
  return holderCount(node) ? `${holders} and ${deps}` : `kept by ${deps}`;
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

/** The first line, and not too much of that. */
export function describeError(error: unknown): string {
  try {
    return String(error).split('\n')[0]!.slice(0, 300);
  } catch {
    return 'A value that cannot be printed';
  }
}
