// Who has to wait for the pause of a load: all who would start it over if they were told.
import { addFailedReads } from '../../deps/failed-reads.js';
import { allUsersOf } from '../../deps/users.js';
import { afterRead } from '../../lifetimes/after-read.js';
import type { BaseLifetime } from '../../lifetimes/lifetime.js';
import { OpenedLifetime } from '../../lifetimes/opened.js';
import { isEagerDep } from '../eager.js';
import { Keeper } from '../keeper.js';
import { isStale } from '../state.js';
import type { Target } from '../targets.js';
import type { Pause } from './pause.js';
import { noteCall, restartsIn } from './restarts.js';

/** Calls back when the wait is over, with whether to start over after all. */
export type Delay = (then: (mayRestart: boolean) => void) => void;

/**
 * Says which of the things that have just gone stale must wait before they are told or rebuilt, if any.
 *
 * @param invalidated - The target, for an invalidation. A refresh was judged when it was called.
 */
export function delaysFor(
  marked: readonly BaseLifetime[],
  invalidated: Target | undefined,
): ((thing: BaseLifetime) => Delay | undefined) | undefined {
  const pauses = invalidated ? noteCall(invalidated, marked) : pausesInTreeOf(marked[0]);
  if (pauses.length === 0) return undefined;
  const waits = pauses.map((pause) => ({ pause, waiters: waitersOf(pause.load.lifetime) }));
  return (thing) => {
    const own = waits.filter(({ waiters }) => waiters.has(thing)).map(({ pause }) => pause);
    return own.length > 0 ? (then) => afterPauses(thing, own, !!invalidated, then) : undefined;
  };
}

function pausesInTreeOf(thing: BaseLifetime | undefined): Pause[] {
  const pauses = thing && restartsIn(thing.registry).pauses;
  return pauses?.size ? [...pauses.values()] : [];
}

/** All that would start a load over: what uses it, and the stale component of an eager one. */
function waitersOf(load: BaseLifetime): Set<BaseLifetime> {
  const users = allUsersOf([load], (user) => {
    const component = isEagerDep(user) && user.recipe.component;
    return component && isStale(component) ? component : undefined;
  });
  // A keeper that has handed over only lets go when it is told.
  for (const user of users) if (user instanceof Keeper && isStale(user.owner)) users.delete(user);
  return users;
}

function afterPauses(
  thing: BaseLifetime,
  pauses: Pause[],
  isWrong: boolean,
  then: (mayRestart: boolean) => void,
): void {
  const follower = isWrong && thing instanceof OpenedLifetime ? thing.follower : undefined;
  const resume = follower?.noteDelay?.();
  function check(): void {
    const open = pauses.find(({ mayRestart }) => mayRestart === undefined);
    if (open) return open.onEnd(() => afterRead(check));
    const mayRestart = pauses.every((pause) => pause.mayRestart);
    if (!mayRestart && thing instanceof OpenedLifetime) noteLacking(thing, pauses);
    then(mayRestart);
    resume?.();
  }
  check();
}

/** It may hold the loads through others that are stale now, and so would never hear of them again. */
function noteLacking(holder: OpenedLifetime, pauses: Pause[]): void {
  const reads = pauses.map(({ load }) => load.place).filter((place) => typeof place !== 'string');
  addFailedReads(holder, reads);
}
