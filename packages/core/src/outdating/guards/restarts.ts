/*
 * A load that gets a 401 invalidates or refreshes its token, and so is outdated itself. Its reader starts
 * over, and if the server keeps refusing, that never ends.
 *
 * After an `await` nothing says who is calling, so such a load is known by its streak: several in a row
 * have been outdated in flight. The next is marked as ever, but those who wait for it hear of that only
 * after a pause. If the others failed, the pause also gives it the time to.
 */
import type { Seam } from '@ninelives/api';
import { Instance } from '../../deps/instance.js';
import { allUsedBy, allUsersOf } from '../../deps/users.js';
import { afterRead } from '../../lifetimes/after-read.js';
import type { BaseLifetime, Registry } from '../../lifetimes/lifetime.js';
import { OpenedLifetime } from '../../lifetimes/opened.js';
import { isEagerDep } from '../eager.js';
import { allUsersOfDeps } from '../keeper.js';
import { isFresh, isStale, outdatingIn, type Outdating, type Part } from '../state.js';
import type { Target } from '../targets.js';
import { FREE_BY_NAME, FREE_REPEATS, patienceAfter, pauseAfter } from './limits.js';
import { isInFlight, loadOfDep, loadOfMethod, loadOfScreen } from './load.js';
import type { Load, Outcome } from './load.js';
import { Pause } from './pause.js';
import { Streak, Streaks } from './streaks.js';

/** A refresh is judged at the call, since by the time that it takes over, its caller may have ended. */
export function noteRefreshCall(target: Target): void {
  const users = allUsersOfDeps(target.instances);
  for (const instance of target.instances) users.delete(instance);
  noteCall(target, [...users]);
}

/** What the next build of a dep has to wait for, if its last was outdated once too often. */
export function pauseOf(instance: Instance): Pause | undefined {
  return restartsIn(instance.registry).pauses.get(instance);
}

/** Counts the loads among what a call has reached, and gives the pauses that they have. */
export function noteCall(target: Target, reached: readonly BaseLifetime[]): Pause[] {
  const loads = loadsAmong(reached);
  if (loads.length === 0) {
    for (const registry of target.registries) restartsIn(registry).endPausesOver(target);
    return [];
  }
  const counted = new Set<Streak>();
  const named = new Set<BaseLifetime>(target.instances);
  return loads.flatMap((load) => {
    const isByName = named.has(load.lifetime);
    return restartsIn(load.lifetime.registry).count(load, isByName, counted) ?? [];
  });
}

/** A screen that waits for one of the deps has no load of its own. */
function loadsAmong(reached: readonly BaseLifetime[]): Load[] {
  const loads = reached.map(loadIn).filter((load) => load !== undefined);
  if (loads.length < 2) return loads;
  const waiters = allUsersOf(reached.filter(isInFlight));
  return loads.filter(({ lifetime }) => isInFlight(lifetime) || !waiters.has(lifetime));
}

function loadIn(thing: BaseLifetime): Load | undefined {
  if (isInFlight(thing)) return loadOfDep(thing);
  if (!(thing instanceof OpenedLifetime && thing.follower)) return undefined;
  const { screens } = restartsIn(thing.registry);
  const key = thing.follower.runningKey?.();
  return key ? loadOfMethod(thing, key, () => screens.get(thing)) : screens.get(thing);
}

export function restartsIn(registry: Registry): Restarts {
  return (registry.tree.guards ??= outdatingIn(registry).part(Restarts)) as Restarts;
}

/** Of loads that have been outdated in flight, since the last that came through. */
class LoadStreak extends Streak {
  /** How the last of them to be over ended. */
  outcome: Outcome | undefined;
  pauses = 0;
}

class Restarts implements Part, Seam.Guards {
  readonly pauseAfter = pauseAfter;
  /** Both by the lifetime of a load. */
  readonly pauses = new Map<BaseLifetime, Pause>();
  readonly screens = new Map<BaseLifetime, Load>();
  private readonly outdated = new WeakSet<BaseLifetime>();
  private readonly streaks: Streaks<LoadStreak>;

  constructor(state: Outdating) {
    this.streaks = new Streaks(state);
  }

  began(instance: Instance): void {
    if (this.streaks.get(instance.recipe)) this.endStreakWith(loadOfDep(instance));
  }

  noteLoad(lifetime: BaseLifetime, key: string, result: Promise<unknown>): void {
    const load = loadOfScreen(lifetime, key, result);
    const forget = () => this.screens.delete(lifetime);
    this.screens.set(lifetime, load);
    load.whenOver(forget);
    lifetime.onDispose(forget);
    if (this.streaks.get(key)) this.endStreakWith(load);
  }

  /**
   * Adds a load to its streak, and gives its pause if it has one.
   *
   * @param counted - The streaks that this call has added to. A newDep may have many loads at once.
   */
  count(load: Load, isByName: boolean, counted: Set<Streak>): Pause | undefined {
    if (this.outdated.has(load.lifetime)) return this.pauses.get(load.lifetime);
    this.outdated.add(load.lifetime);
    const streak = this.streaks.get(load.place) ?? new LoadStreak(FREE_REPEATS);
    this.streaks.set(load.place, streak);
    load.whenOver((outcome) => (streak.outcome = outcome));
    const isFirst = !counted.has(streak);
    counted.add(streak);
    if (isFirst) streak.length++;

    const isOwnDoing = streak.outcome === 'failed' || isCalling(load);
    if (!streak.isTooLong) return undefined;
    if (isByName && !isOwnDoing && streak.length <= FREE_BY_NAME) return undefined;
    if (isFirst) streak.pauses++;
    // One that was aborted may have been about to fail.
    const mayFail = isOwnDoing || streak.outcome === 'aborted';
    return this.pause(load, pauseAfter(streak.pauses), mayFail ? patienceAfter(streak.pauses) : 0);
  }

  /**
   * A call that no paused load can have made is likely to come from outside, so pauses begin anew. The
   * streak stays, since a load that has been aborted may still be calling.
   */
  endPausesOver({ covers }: Target): void {
    if (this.pauses.size === 0) return;
    const isTarget = (thing: BaseLifetime) => thing instanceof Instance && covers(thing.recipe);
    const pauses = [...this.pauses.values()].filter(({ load }) =>
      [...allUsedBy(load.lifetime)].some(isTarget),
    );
    if (pauses.some(({ isInFlight }) => isInFlight)) return;
    for (const pause of pauses) {
      const streak = this.streaks.get(pause.load.place);
      if (streak) streak.pauses = 0;
      afterRead(() => pause.end(true));
    }
  }

  private pause(load: Load, shortest: number, longest: number): Pause {
    const { lifetime } = load;
    const pause = new Pause(load, shortest, longest);
    if (pause.mayRestart === undefined) this.pauses.set(lifetime, pause);
    pause.onEnd(() => this.pauses.delete(lifetime));
    // An eager dep has no reader to give its rejection to.
    load.whenOver((outcome, error) => {
      if (outcome === 'resolved' || pause.mayRestart || !isEagerDep(lifetime)) return;
      const isWanted = isStale(lifetime) && !lifetime.recipe.component.ended;
      if (isWanted) lifetime.registry.report(error, lifetime);
    });
    return pause;
  }

  private endStreakWith(load: Load): void {
    load.whenOver((outcome) => {
      const hasValue = outcome === 'resolved' || outcome === 'sync';
      const hasComeThrough =
        hasValue && isFresh(load.lifetime) && !this.outdated.has(load.lifetime);
      if (hasComeThrough) this.streaks.delete(load.place);
    });
  }
}

/** While its factory is on the call stack, that is who is calling. */
function isCalling({ lifetime }: Load): boolean {
  return lifetime instanceof Instance && lifetime.status === 'building';
}
