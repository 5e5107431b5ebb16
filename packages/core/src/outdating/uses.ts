// Who has a use for an instance that is to be refreshed.
import type { Instance } from '../deps/instance.js';
import { usersOf } from '../deps/users.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { OpenedLifetime } from '../lifetimes/opened.js';
import { Delegate } from '../registry/registration.js';
import { isEagerDep } from './eager.js';
import { failedReadersOf } from './failed-readers.js';
import { Bridge, Keeper } from './keeper.js';
import { isStale } from './state.js';

/**
 * Those who are still on an earlier instance of the dep, which a refresh made stale before: the opened
 * lifetimes that have yet to move, and the async deps whose turns have yet to come.
 */
export function laggardsOf(present: Instance): BaseLifetime[] {
  const keepers = usersOf(present).filter((user) => user instanceof Keeper);
  if (keepers.length === 0) return [];
  const reached = new Set<BaseLifetime>(keepers.map(({ owner }) => owner));
  for (const thing of reached) {
    if (isStale(thing)) for (const user of usersOf(thing)) reached.add(user);
  }
  return [...reached].filter((thing) => !isStale(thing));
}

/** Whether an opened lifetime, a delegate or an eager dep uses it, or lacks it, at any depth. */
export function isInUse(instance: Instance): boolean {
  const reached = new Set([instance, ...failedReadersOf(instance)]);
  for (const thing of reached) {
    if (thing instanceof Bridge) continue;
    if (thing instanceof Keeper) reached.add(thing.owner);
    else if (isUser(thing)) return true;
    else for (const user of usersOf(thing)) if (!isLeaving(user, thing)) reached.add(user);
  }
  return false;
}

function isUser(thing: BaseLifetime): boolean {
  if (thing instanceof OpenedLifetime) return thing.follower?.isUser?.() ?? true;
  return thing instanceof Delegate || (isEagerDep(thing) && !isStale(thing));
}

/** A keeper lets go of a stale successor as soon as it is told. */
function isLeaving(user: BaseLifetime, used: BaseLifetime): boolean {
  return user instanceof Keeper && isStale(used);
}
