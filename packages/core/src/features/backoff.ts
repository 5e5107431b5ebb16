/*
 * A connection that invalidates itself when it drops is rebuilt at once by its screens. With the
 * server down, that is a loop. So a run of short lives is slowed down.
 *
 * A run has to outlast its recipe, since a component is built anew with new recipes. It is filed
 * under the place that the instance had, and the next instance in that place inherits it.
 */
import { createKeyOf } from '../basics/keys.js';
import type { Instance, Recipe } from '../deps/instance.js';
import { keyIn } from '../deps/names.js';
import { startTimer } from '../values/timers.js';
import { isFresh } from './staleness.js';

// In milliseconds.
const SHORT_LIFE = 5000;
const FIRST_DELAY = 100;
const LONGEST_DELAY = 30_000;
/** A run that nothing has inherited for this long is over. */
const MEMORY = 2 * LONGEST_DELAY;

/** Calls `invalidate` for an instance that asks for it: now, or later if it keeps failing. */
export function withBackoff(instance: Instance, invalidate: () => void): void {
  if (!isFresh(instance)) return;
  const backoff = (instance.registry.backoff ??= new Backoff()) as Backoff;
  if (backoff.waiting.has(instance)) return;

  const delay = backoff.noteFailure(instance);
  if (delay === 0) return invalidate();
  backoff.waiting.add(instance);
  const timer = startTimer(invalidate, delay);
  instance.onDispose(() => clearTimeout(timer));
}

class Backoff {
  readonly waiting = new WeakSet<Instance>();
  /** By place, the oldest first: the delay for the next failure there. */
  private readonly runs = new Map<string, { delay: number; notedAt: number }>();
  private readonly delays = new WeakMap<Instance, number>();
  private readonly keyOf = createKeyOf();

  inherit(instance: Instance): void {
    this.forgetOldRuns();
    if (this.runs.size === 0) return;
    const place = this.placeOf(instance.recipe);
    const run = this.runs.get(place);
    if (run) this.delays.set(instance, run.delay);
    this.runs.delete(place);
  }

  /** Returns the delay for this failure. */
  noteFailure(instance: Instance): number {
    const now = performance.now();
    if (now - instance.startedAt! >= SHORT_LIFE) return 0;
    const delay = this.delays.get(instance) ?? 0;
    const next = Math.min(Math.max(2 * delay, FIRST_DELAY), LONGEST_DELAY);
    this.runs.set(this.placeOf(instance.recipe), { delay: next, notedAt: now });
    return delay;
  }

  private forgetOldRuns(): void {
    for (const [place, { notedAt }] of this.runs) {
      if (performance.now() - notedAt < MEMORY) return;
      this.runs.delete(place);
    }
  }

  private placeOf({ wrapper, component, ordinal, entry }: Recipe): string {
    return this.keyOf([wrapper, keyIn(component?.recipe.entry), ordinal, keyIn(entry)]);
  }
}
