/*
 * A load that gets a 401 invalidates its token, and so goes stale itself. Its reader starts over before
 * the rejection comes, and if the server keeps refusing, that never ends.
 *
 * After an `await` nothing says who is calling, so such a load is known by its record: several in a row
 * have gone stale in flight, and they fail. The next one goes stale as ever, but those who wait for it
 * are told only once it has had the time to fail. If it does, they are not told, and its rejection stands.
 */
import type { Instance } from '../deps/instance.js';
import { usersOf } from '../deps/users.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { startTimer, type Timer } from '../values/timers.js';
import { Records } from './records.js';
import { isEagerDep } from './responses.js';
import { whenSettled } from './settling.js';
import { isStale, outdatingIn, type Outdating, type Part } from './state.js';

/** How many times in a row a load starts over with no questions asked. */
const FREE_RESTARTS = 3;
/** How many milliseconds a suspect has to fail in. That doubles for each one after it. */
const FIRST_PATIENCE = 1000;
const LONGEST_PATIENCE = 30_000;

/** Gives a trial for each suspect among `loads`, which have gone stale in flight through what they read. */
export function trialsFor(loads: readonly Instance[]): Trial[] {
  if (loads.length === 0) return [];
  const counted = new Set<Run>();
  return loads
    .map((load) => outdatingIn(load.registry).part(Restarts).note(load, counted))
    .filter((trial) => trial !== undefined);
}

export function waitsFor(thing: BaseLifetime, trials: readonly Trial[]): boolean {
  for (const { waiters } of trials) if (waiters.has(thing)) return true;
  return false;
}

/** Calls back when all of `trials` are over, with whether none of their suspects has failed. */
export function afterTrials(trials: readonly Trial[], then: (areAcquitted: boolean) => void): void {
  const open = trials.find(({ isAcquitted }) => isAcquitted === undefined);
  if (open) open.listeners.push(() => afterTrials(trials, then));
  else then(trials.every(({ isAcquitted }) => isAcquitted));
}

/** Waits to see whether a suspect fails. */
export class Trial {
  /** All that would start it over: what waits for it, and the component of an eager one. */
  readonly waiters: Set<BaseLifetime>;
  readonly listeners: (() => void)[] = [];
  /** Undefined until it is over. */
  isAcquitted: boolean | undefined;
  private readonly timer: Timer;

  constructor(
    readonly suspect: Instance,
    patience: number,
  ) {
    this.timer = startTimer(() => this.close(true), patience);
    this.waiters = new Set([suspect]);
    for (const waiter of this.waiters) {
      for (const user of usersOf(waiter)) this.waiters.add(user);
      const component = isEagerDep(waiter) && waiter.recipe.component;
      if (component && isStale(component)) this.waiters.add(component);
    }

    const { registry, signal } = suspect;
    signal.addEventListener('abort', () => registry.root.ended && this.close(false));
    whenSettled(suspect, (isResolved, error) => {
      // A factory that throws is no load: the read that is under way fails.
      const isRejected = !isResolved && suspect.status === 'pending';
      // An eager dep has no reader to give its rejection to.
      if (isRejected && this.isAcquitted === undefined && isEagerDep(suspect))
        registry.report(error);
      this.close(!isRejected);
    });
  }

  private close(isAcquitted: boolean): void {
    clearTimeout(this.timer);
    this.isAcquitted ??= isAcquitted;
    for (const listener of this.listeners.splice(0)) listener();
  }
}

/** The loads in one place that have gone stale in flight, since the last that did not. */
interface Run {
  length: number;
  /** How the last of them to settle did. */
  outcome: 'unknown' | 'failed' | 'resolved';
}

class Restarts implements Part {
  private readonly runs: Records<Run>;

  constructor(state: Outdating) {
    this.runs = new Records(state);
  }

  /**
   * Puts the load on trial, if it is a suspect.
   *
   * @param counted - The runs that this invalidation has added to. A newDep may have many loads at once.
   */
  note(load: Instance, counted: Set<Run>): Trial | undefined {
    const run = this.runs.get(load.recipe) ?? { length: 0, outcome: 'unknown' };
    this.runs.set(load.recipe, run);
    if (!counted.has(run)) run.length++;
    counted.add(run);
    whenSettled(load, (isResolved) => (run.outcome = isResolved ? 'resolved' : 'failed'));
    if (run.length <= FREE_RESTARTS) return undefined;
    // While its factory is on the call stack, that is who is calling.
    const isOwnDoing = run.outcome === 'unknown' && load.status === 'building';
    if (run.outcome !== 'failed' && !isOwnDoing) return undefined;
    const patience = FIRST_PATIENCE * 2 ** (run.length - FREE_RESTARTS - 1);
    return new Trial(load, Math.min(patience, LONGEST_PATIENCE));
  }

  /** A load that comes through ends the run. */
  began(load: Instance): void {
    if (!this.runs.get(load.recipe)) return;
    whenSettled(
      load,
      (isResolved) => isResolved && !isStale(load) && this.runs.delete(load.recipe),
    );
  }
}
