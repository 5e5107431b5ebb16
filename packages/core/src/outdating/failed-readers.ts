// Whoever read a dep that then failed goes stale when that dep is invalidated or refreshed.
import { isSameRead, type Instance } from '../deps/instance.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { retryJudge } from './guards/index.js';
import type { Target } from './targets.js';

/** Those who read the target when it failed, and live on. Each is given once. */
export function takeFailedReaders({ registries, covers }: Target): BaseLifetime[] {
  const readers = [];
  for (const registry of registries) {
    const { failedReads } = registry.tree;
    if (!failedReads?.size) continue;
    const mayRetry = retryJudge(registry);
    for (const [reader, reads] of failedReads) {
      const others = reads.filter((read) => !(covers(read) && mayRetry(read)));
      if (others.length === reads.length) continue;
      if (others.length > 0) failedReads.set(reader, others);
      else failedReads.delete(reader);
      if (typeof reader === 'function') reader();
      else if (!reader.ended) readers.push(reader);
    }
  }
  return readers;
}

export function failedReadersOf({ recipe, registry }: Instance): BaseLifetime[] {
  return [...(registry.tree.failedReads ?? [])].flatMap(([reader, reads]) => {
    const isAlive = typeof reader !== 'function' && !reader.ended;
    return isAlive && reads.some((read) => isSameRead(read, recipe)) ? reader : [];
  });
}
