/*
 * Making things stale has three steps. It marks all that was built from its targets, by following the
 * edges upward; no user code runs meanwhile. It retires what it marked, so that only holders keep it.
 * Then it rebuilds what is eager, and tells the opened lifetimes.
 */
import { Instance } from '../deps/instance.js';
import { together } from '../graph/release.js';
import { afterRead } from '../lifetimes/after-read.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { OpenedLifetime } from '../lifetimes/opened.js';
import { Delegate } from '../registry/registration.js';
import { cancelPeriod, disown, usersOf } from './edges.js';
import { withoutLoadLoops } from './load-loops.js';
import { isEagerDelegate, rebuildIfEager, tell } from './responses.js';
import { isFresh, isStale, outdatingIn } from './state.js';
import { keepIfBeingRead } from './unheld-reads.js';

type Stale = Instance | Delegate;

export interface Causes {
  readonly instances: readonly Instance[];
  /** Those who read one of the same deps when it failed. */
  readonly failedReaders: readonly BaseLifetime[];
  /** For a refresh: whether staleness stops short of a dep that was built from what it has reached. */
  readonly spares?: (user: Instance) => boolean;
}

export function makeStale(causes: Causes): void {
  const { marked, holders } = mark(causes);
  const targets = new Set<Stale>(causes.instances);
  const stale = [...marked.keys()];
  const replaced = stale.filter((thing) => targets.has(thing) || isReplaced(thing));
  replaced.forEach(forget);
  for (const [thing, cause] of marked) thing.registry.watcher?.outdated('stale', thing, cause);

  together(() => {
    for (const thing of stale) {
      cancelPeriod(thing);
      outdatingIn(thing.registry).refreshes.get(thing)?.callOff();
    }
    for (const thing of replaced) {
      if (!isEagerDelegate(thing) && !keepIfBeingRead(thing)) disown(thing);
    }
  });

  const isRefresh = causes.spares !== undefined;
  const respond = (thing: BaseLifetime) =>
    thing instanceof OpenedLifetime ? tell(thing, isRefresh) : rebuildIfEager(thing);
  const loads = stale
    .filter(isInFlight)
    .filter((instance) => !targets.has(instance))
    .map((instance) => ({
      instance,
      isOwnDoing: instance.status === 'building',
      hasFailedRead: causes.failedReaders.includes(instance),
    }));
  afterRead(() => withoutLoadLoops(loads, [...replaced, ...holders], respond));
}

/** Staleness passes from what is used to its user, and stops at opened lifetimes. */
function mark({ instances, failedReaders, spares }: Causes) {
  /** Each with its cause. */
  const marked = new Map<Stale, BaseLifetime>();
  const holders = new Set<OpenedLifetime>();

  function add(thing: Stale, cause: BaseLifetime): void {
    outdatingIn(thing.registry).stale.set(thing, cause);
    marked.set(thing, cause);
  }

  function reach(user: BaseLifetime, cause: BaseLifetime): void {
    if (user instanceof OpenedLifetime) holders.add(user);
    else if (user instanceof Delegate && isFresh(user)) add(user, cause);
    else if (user instanceof Instance && isFresh(user) && !spares?.(user)) add(user, cause);
  }

  for (const instance of instances) if (isFresh(instance)) add(instance, instance);
  for (const reader of failedReaders) reach(reader, reader);
  for (const [thing, cause] of marked) for (const user of usersOf(thing)) reach(user, cause);
  return { marked, holders };
}

/** A stale component goes on serving its holders, so its deps keep their instances. */
function isReplaced(thing: Stale): boolean {
  if (thing instanceof Delegate) return true;
  const { component } = thing.recipe;
  return !component || !isStale(component);
}

function forget(thing: Stale): void {
  thing.forget();
  if (thing instanceof Delegate) return;
  const { replaced } = outdatingIn(thing.registry);
  replaced.add(thing);
  thing.onDispose(() => replaced.delete(thing));
}

function isInFlight(thing: Stale): thing is Instance {
  return thing instanceof Instance && thing.kind !== 'component' && thing.status !== 'ready';
}
