/*
 * A connection that invalidates or refreshes itself when it drops is rebuilt at once. With the server
 * down, that is a loop. So each instance takes over the streak of short lives in its place, and passes
 * it on only if its own life is short too.
 */
import type { Instance } from '../../deps/instance.js';
import { asRead } from '../../lifetimes/after-read.js';
import { startTimer, type Timer } from '../../values/timers.js';
import { outdatingIn, type Outdating, type Part } from '../state.js';
import { pauseAfter, SHORT_LIFE } from './limits.js';
import { Streak, Streaks } from './streaks.js';

type Replace = (instance: Instance) => void;

interface Pause {
  /** What the instance has asked for meanwhile. */
  readonly asked: Set<Replace>;
  readonly end: () => void;
}

/**
 * Does what an instance asks for by its own lifetime: now, or after a pause if it keeps failing. If it
 * ends during the pause, `replace` is called then, and is to find nothing to do.
 *
 * @returns The way to end the pause, if there is one.
 */
export function afterShortLife(instance: Instance, replace: Replace): (() => void) | undefined {
  return outdatingIn(instance.registry).part(ShortLives).ask(instance, replace);
}

/** An instance has failed before it could be used, which is not the long life that ends a streak. */
export function passStreakOn(instance: Instance): void {
  outdatingIn(instance.registry).part(ShortLives).passOn(instance);
}

class ShortLives implements Part {
  /** For the next instance in each place. */
  private readonly streaks: Streaks<Streak>;
  private readonly inherited = new WeakMap<Instance, Streak>();
  private readonly pauses = new WeakMap<Instance, Pause>();

  constructor(state: Outdating) {
    this.streaks = new Streaks(state);
  }

  began(instance: Instance): void {
    const streak = instance.kind !== 'newDep' && this.streaks.get(instance.recipe);
    if (!streak) return;
    this.inherited.set(instance, streak);
    this.streaks.delete(instance.recipe);
  }

  passOn(instance: Instance): void {
    const streak = this.inherited.get(instance);
    if (streak && !this.streaks.get(instance.recipe)) this.streaks.set(instance.recipe, streak);
  }

  ask(instance: Instance, replace: Replace): (() => void) | undefined {
    const pause = this.pauses.get(instance) ?? this.pauseIfDue(instance);
    if (pause) pause.asked.add(replace);
    else replace(instance);
    return pause?.end;
  }

  private pauseIfDue(instance: Instance): Pause | undefined {
    if (performance.now() - instance.startedAt! >= SHORT_LIFE) return undefined;
    // A new streak, so that an instance counts once however often it asks.
    const streak = new Streak(1);
    streak.length = (this.inherited.get(instance)?.length ?? 0) + 1;
    this.streaks.set(instance.recipe, streak);
    return streak.isTooLong ? this.pause(instance, pauseAfter(streak.length - 1)) : undefined;
  }

  private pause(instance: Instance, delay: number): Pause {
    const end = () => {
      clearTimeout(timer);
      if (this.pauses.get(instance) !== pause) return;
      this.pauses.delete(instance);
      asRead(() => pause.asked.forEach((each) => each(instance))); // So that they count as one.
    };
    const pause: Pause = { asked: new Set(), end };
    const timer: Timer = startTimer(end, delay);
    this.pauses.set(instance, pause);
    instance.onDispose(end);
    return pause;
  }
}
