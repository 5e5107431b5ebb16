/*
 * An eviction marks all that is built from its targets, now and at each later read, and takes away
 * whatever keeps those without using them. Nothing else changes, so the order of events can't matter.
 */
import { Instance } from '../deps/instance.js';
import { usersOf } from '../deps/users.js';
import { together } from '../graph/release.js';
import { edgesFrom, usedBy } from '../graph/vertex.js';
import { afterRead } from '../lifetimes/after-read.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { OpenedLifetime } from '../lifetimes/opened.js';
import { Delegate } from '../registry/registration.js';
import { cancelPeriod, disown } from './edges.js';
import { isEvicted, isStale, outdatingIn, type Outdating, type Part } from './state.js';
import { isInUnheldRead } from './unheld-reads.js';

/** A thing, and the evicted instance that it was built from. */
type Step = readonly [thing: BaseLifetime, cause: Instance];

export function evictAll(targets: Instance[]): void {
  // A successor in flight is not built from the instance that it is to replace, but is as much gone.
  const steps = targets.flatMap((target) =>
    [target, ...successorsOf(target)].map((thing): Step => [thing, target]),
  );
  const { marked, holders } = mark(steps, () => false);
  retire(marked, () => true);
  afterRead(() => holders.forEach(askToLetGo));
}

function successorsOf(instance: Instance): Instance[] {
  if (isStale(instance)) return []; // Its successor has taken over, and is a target or not by itself.
  const keepers = edgesFrom(instance)
    .map(({ held }) => held as BaseLifetime)
    .filter(({ kind }) => kind === 'refresh');
  return keepers.flatMap(usedBy) as Instance[];
}

/**
 * Eviction passes from what is used to its user, and stops at opened lifetimes.
 *
 * @param skips - Whether all that uses a thing is known to be seen to.
 */
function mark(steps: Step[], skips: (thing: BaseLifetime) => boolean) {
  const reached = new Set<BaseLifetime>();
  const holders = new Set<OpenedLifetime>();
  const news: Step[] = [];
  for (const [thing, cause] of steps) {
    if (thing.ended || reached.has(thing) || skips(thing)) continue;
    const state = outdatingIn(thing.registry);
    const latecomers = state.part(Latecomers);
    if (thing instanceof OpenedLifetime) {
      const holder = callAround(thing) ?? thing;
      holders.add(holder);
      holder.follower?.noteHoldsEvicted?.();
      latecomers.noteHolder(holder, cause);
      continue;
    }
    const isNew = !state.evicted.has(thing);
    if (isNew) news.push([thing, cause]);
    // An instance of a dep that is evicted by name passes that on to its successor.
    const isNamed = thing instanceof Instance && thing.recipe === cause.recipe;
    if (isNew || isNamed) state.evicted.set(thing, cause);
    reached.add(thing);
    for (const user of usersOf(thing)) steps.push([user, cause]);
  }
  for (const [thing, cause] of news) thing.registry.watcher?.outdated('evicted', thing, cause);
  return { marked: [...reached], holders };
}

/** A call answers for what it opens, as when a loader enters a scope. */
function callAround(holder: OpenedLifetime): OpenedLifetime | undefined {
  let at: unknown = holder;
  while (at instanceof OpenedLifetime && !at.follower) at = at.parent;
  return at instanceof OpenedLifetime && isCall(at) ? at : undefined;
}

const isCall = (holder: OpenedLifetime) => !!holder.follower?.noteEvicted;
const isScreen = ({ kind, parent, registry }: OpenedLifetime) =>
  kind === 'lifetime' && parent === registry.root;

/** It waits for a read in progress, since what that has built may have no holder yet. */
function retire(things: BaseLifetime[], mayDisown: (lazyDep: Instance) => boolean): void {
  const owned = things.filter((thing) => {
    // A scope uses what it has made, so a scoped delegate stays for as long as that is open.
    if (!(thing instanceof Instance)) return thing instanceof Delegate && !thing.scope;
    return thing.kind === 'lazyDep' && mayDisown(thing) && !isInUnheldRead(thing);
  });
  afterRead(() =>
    together(() => {
      things.forEach(cancelPeriod);
      owned.forEach(disown);
    }),
  );
}

function askToLetGo(holder: OpenedLifetime): void {
  if (!holder.ended) void holder.registry.guard(() => holder.follower?.noteEvicted?.());
}

/** The lifetimes that hold something of one eviction: those that would let go, and the others. */
interface Holders {
  readonly calls: Set<OpenedLifetime>;
  readonly screens: Set<OpenedLifetime>;
}

/** Sees to what is built from an evicted instance, or holds one, after the eviction. */
class Latecomers implements Part {
  private readonly holders = new WeakMap<Instance, Holders>();

  constructor(private readonly state: Outdating) {}

  began(instance: Instance): void {
    const { component, instance: present } = instance.recipe;
    if (component) this.held(component, instance);
    const cause = present && this.state.evicted.get(present);
    if (cause?.recipe === instance.recipe) this.held(present!, instance);
  }

  held(held: BaseLifetime, holder: BaseLifetime): void {
    const cause = this.state.evicted.get(held);
    if (!cause) return;
    const { marked } = mark([[holder, cause]], isEvicted);
    // A later lazyDep stays with a component that is going too.
    if (marked.length > 0) retire(marked, ({ recipe }) => !isEvicted(recipe.component!));
  }

  /** A call that begins while the screens are leaving may go on until they have left. */
  noteHolder(holder: OpenedLifetime, cause: Instance): void {
    if (!isCall(holder) && !isScreen(holder)) return;
    const { calls, screens } = this.holdersOf(cause);
    const group = isCall(holder) ? calls : screens;
    if (group.has(holder)) return;
    group.add(holder);
    holder.onDispose(() => {
      group.delete(holder);
      if (group === screens && screens.size === 0) calls.forEach(askToLetGo);
    });
  }

  private holdersOf(cause: Instance): Holders {
    if (!this.holders.has(cause)) this.holders.set(cause, { calls: new Set(), screens: new Set() });
    return this.holders.get(cause)!;
  }
}
