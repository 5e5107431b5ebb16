/*
 * Whoever read a dep that then failed starts over when that dep is invalidated or refreshed. A reader
 * may do that itself, in its `catch`, for as long as the dep fails. So only the first few such calls in
 * a row count. One that comes later, as from a button, always does.
 */
import type { Instance } from '../../deps/instance.js';
import type { Registry } from '../../lifetimes/lifetime.js';
import type { Read } from '../../lifetimes/registry.js';
import { whenSettled } from '../settling.js';
import { outdatingIn, type Outdating, type Part } from '../state.js';
import { AT_ONCE, FREE_REPEATS } from './limits.js';
import { Streak, Streaks } from './streaks.js';

/** For one call: gives a function that says whether the readers of a failed dep may try again. */
export function retryJudge(registry: Registry): (read: Read) => boolean {
  const retries = outdatingIn(registry).part(Retries);
  const counted = new Set<Streak>();
  return (read) => !retries.count(read, counted).isTooLong;
}

/** Of retries that have each followed a failure at once. */
class RetryStreak extends Streak {
  failedAt = -Infinity;
}

class Retries implements Part {
  private readonly streaks: Streaks<RetryStreak>;

  constructor(state: Outdating) {
    this.streaks = new Streaks(state);
  }

  /** @param counted - The streaks that this call has added to. A dep may have many readers. */
  count(read: Read, counted: Set<Streak>): Streak {
    const streak = this.streaks.get(read) ?? new RetryStreak(FREE_REPEATS);
    if (counted.has(streak)) return streak;
    counted.add(streak);
    streak.length = performance.now() - streak.failedAt < AT_ONCE ? streak.length + 1 : 1;
    this.streaks.set(read, streak);
    return streak;
  }

  began(instance: Instance): void {
    const { recipe } = instance;
    const streak = this.streaks.get(recipe);
    if (!streak) return;
    // A failed instance is aborted as it ends, before any reader hears of that.
    instance.signal.addEventListener('abort', () => (streak.failedAt = performance.now()));
    whenSettled(instance, (isResolved) => {
      if (isResolved && !instance.ended) this.streaks.delete(recipe);
    });
  }
}
