/*
 * Whoever read a dep that then failed goes stale when that dep is invalidated or refreshed. A reader
 * may do that itself, in its `catch`, and would then start over for as long as the dep fails. So only
 * the first few such calls in a row count. One that comes later, as from a button, always does.
 */
import { isSameRead, type Instance } from '../deps/instance.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import type { Read } from '../lifetimes/registry.js';
import { Records } from './records.js';
import { whenSettled } from './settling.js';
import { outdatingIn, type Outdating, type Part } from './state.js';
import type { Target } from './targets.js';

const FREE_RETRIES = 3;
/** A call within this many milliseconds of a failure is taken for a reaction to it. */
const AT_ONCE = 100;

/** Those who read the target when it failed, and live on. Each is given once. */
export function takeFailedReaders({ registries, covers }: Target): BaseLifetime[] {
  const readers = [];
  for (const registry of registries) {
    const { failedReads } = registry.tree;
    if (!failedReads?.size) continue;
    const mayRetry = outdatingIn(registry).part(Retries).judge();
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

/** The retries in one place that have each followed a failure at once. */
interface Run {
  length: number;
  failedAt: number;
}

class Retries implements Part {
  private readonly runs: Records<Run>;

  constructor(state: Outdating) {
    this.runs = new Records(state);
  }

  /** Gives a function that counts a retry once for each place, and says whether it may be made. */
  judge(): (read: Read) => boolean {
    const counted = new Set<Run>();
    return (read) => {
      const run = this.runs.get(read) ?? { length: 0, failedAt: -Infinity };
      if (!counted.has(run)) {
        counted.add(run);
        run.length = performance.now() - run.failedAt < AT_ONCE ? run.length + 1 : 1;
        this.runs.set(read, run);
      }
      return run.length <= FREE_RETRIES;
    };
  }

  began(instance: Instance): void {
    const { recipe } = instance;
    const run = this.runs.get(recipe);
    if (!run) return;
    // A failed instance is aborted as it ends, before any reader hears of that.
    instance.signal.addEventListener('abort', () => (run.failedAt = performance.now()));
    whenSettled(
      instance,
      (isResolved) => isResolved && !instance.ended && this.runs.delete(recipe),
    );
  }
}
