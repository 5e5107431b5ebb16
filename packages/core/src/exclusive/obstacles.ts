// What can keep the owner of an exclusive name from closing, and what can be done about each.
import { Instance } from '../deps/instance.js';
import { allUsedBy, allUsersOf } from '../deps/users.js';
import { together } from '../graph/release.js';
import { edgesTo } from '../graph/vertex.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { OpenedLifetime } from '../lifetimes/opened.js';
import { cancelPeriod } from '../outdating/edges.js';
import { invalidateInstance } from '../outdating/invalidate.js';
import { Keeper } from '../outdating/keeper.js';
import { isFresh } from '../outdating/state.js';

/** These things, and all that keeps them alive at any depth. */
function allKeepersOf(things: BaseLifetime[]): Set<BaseLifetime> {
  const all = new Set(things);
  for (const thing of all) for (const { holder } of edgesTo(thing)) all.add(holder as BaseLifetime);
  return all;
}

export function keeps(thing: BaseLifetime, owner: BaseLifetime): boolean {
  return allKeepersOf([owner]).has(thing);
}

export function endPeriodsOver(owners: BaseLifetime[]): void {
  together(() => allKeepersOf(owners).forEach(cancelPeriod));
}

/** A refresh keeps its old value until the new one is there. If that is what it waits for, it can't. */
export function makeWay(queue: BaseLifetime[]): void {
  queue.forEach((waiter, place) => {
    const isInTheWay = (old: BaseLifetime) =>
      queue.slice(0, place).some((ahead) => allUsedBy(old).has(ahead));
    for (const user of place > 0 ? allUsersOf([waiter]) : []) {
      if (user instanceof Keeper) {
        if (isFresh(user.owner) && isInTheWay(user.owner)) invalidateInstance(user.owner);
      } else if (user instanceof OpenedLifetime) {
        const old = user.follower?.keptMeanwhile?.();
        if (old && isInTheWay(old.lifetime as BaseLifetime)) old.letGo();
      }
    }
  });
}

/** The promises of the factories that an owner which has ended has to wait for: its own, and its users'. */
export function loadsBlocking(owner: BaseLifetime): Promise<unknown>[] {
  return [...owner.registry.tree.delayed]
    .filter((thing) => thing instanceof Instance)
    .filter((it) => it.status === 'pending' && allUsedBy(it).has(owner))
    .map(({ value }) => value as Promise<unknown>);
}

/** For a message: `app.camera("front") has, for call.preview()`. */
export function describeHolders(owner: BaseLifetime): string {
  const name = owner.path()[0] ?? 'a lifetime';
  if (owner.ended) return `${name} has, since a factory has not heeded its signal`;
  const isHolder = ({ kind }: BaseLifetime) => /^(lifetime|create|delegate|scope)$/.test(kind);
  const holders = [...allKeepersOf([owner])].filter((it) => it !== owner && isHolder(it));
  const names = new Set(holders.map((it) => it.path()[0] ?? `(${it.kind})`));
  const component = owner.kind === 'lazyDep' ? ' as long as its component lasts' : '';
  return `${name} has${component}, held by ${[...names].join(', ')}`;
}
