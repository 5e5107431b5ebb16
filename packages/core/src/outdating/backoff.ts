/*
 * A connection that invalidates or refreshes itself when it drops is rebuilt at once. With the server
 * down, that is a loop. So a run of short lives is slowed down: each instance inherits the count from
 * the last one in its place.
 */
import type { Instance } from '../deps/instance.js';
import { asRead } from '../lifetimes/after-read.js';
import { startTimer, type Timer } from '../values/timers.js';
import { Records } from './records.js';
import { outdatingIn, type Outdating, type Part } from './state.js';

// In milliseconds.
const SHORT_LIFE = 5000;
const FIRST_PAUSE = 100;
const LONGEST_PAUSE = 30_000;

/** Doubles with each failure, and is cut by up to half, so that clients don't come back in step. */
export function pauseAfter(failures: number): number {
  const longest = Math.min(FIRST_PAUSE * 2 ** (failures - 1), LONGEST_PAUSE);
  return longest * (1 - Math.random() / 2);
}

/**
 * Does what an instance asks for by its own lifetime: now, or after a pause if it keeps failing. If it
 * ends during the pause, `replace` is called then, and is to find nothing to do.
 */
export function withBackoff(instance: Instance, replace: (instance: Instance) => void): void {
  outdatingIn(instance.registry).part(Backoff).ask(instance, replace);
}

/** An instance has failed before it could be used, which is not the long life that ends a run. */
export function passRunOn(instance: Instance): void {
  outdatingIn(instance.registry).part(Backoff).passOn(instance);
}

class Backoff implements Part {
  /** How many short lives there have been in a row, for the next instance in each place. */
  private readonly runs: Records<number>;
  private readonly inherited = new WeakMap<Instance, number>();
  /** What each instance has asked for during its pause. */
  private readonly asked = new WeakMap<Instance, Set<(instance: Instance) => void>>();

  constructor(state: Outdating) {
    this.runs = new Records(state);
  }

  began(instance: Instance): void {
    const run = instance.kind !== 'newDep' && this.runs.get(instance.recipe);
    if (!run) return;
    this.inherited.set(instance, run);
    this.runs.delete(instance.recipe);
  }

  passOn(instance: Instance): void {
    const run = this.inherited.get(instance);
    if (run && !this.runs.get(instance.recipe)) this.runs.set(instance.recipe, run);
  }

  ask(instance: Instance, replace: (instance: Instance) => void): void {
    if (this.asked.get(instance)?.add(replace)) return;
    if (performance.now() - instance.startedAt! >= SHORT_LIFE) return replace(instance);
    const run = this.inherited.get(instance) ?? 0;
    this.runs.set(instance.recipe, run + 1);
    if (run === 0) return replace(instance);

    const asked = new Set([replace]);
    this.asked.set(instance, asked);
    const timer: Timer = startTimer(() => endPause(), pauseAfter(run));
    const endPause = () => {
      clearTimeout(timer);
      if (this.asked.get(instance) !== asked) return;
      this.asked.delete(instance);
      asRead(() => asked.forEach((each) => each(instance))); // So that they count as one.
    };
    instance.onDispose(endPause);
  }
}
