/*
 * Making things stale has three steps. It marks all that was built from its targets, by following the
 * edges upward; no user code runs meanwhile. It retires what it marked, so that only holders keep it.
 * Then it rebuilds what is eager, and tells the opened lifetimes.
 */
import { addFailedReads } from '../deps/failed-reads.js';
import { Instance } from '../deps/instance.js';
import { usersOf } from '../deps/users.js';
import { together } from '../graph/release.js';
import { afterRead } from '../lifetimes/after-read.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { OpenedLifetime } from '../lifetimes/opened.js';
import { Delegate } from '../registry/registration.js';
import { cancelPeriod, disown } from './edges.js';
import { afterTrials, trialsFor, waitsFor, type Trial } from './load-loops.js';
import { isEagerDelegate, isEagerDep, rebuildIfEager, tell } from './responses.js';
import { causeOfStaleness, isFresh, isStale, markStale, outdatingIn } from './state.js';
import { isInUnheldRead, keepUntilRebuilt } from './unheld-reads.js';

type Stale = Instance | Delegate;

export interface Causes {
  readonly instances: readonly Instance[];
  /** Those who read one of the same deps when it failed. */
  readonly failedReaders: readonly BaseLifetime[];
  /** For a refresh: whether staleness stops short of a dep that was built from what it has reached. */
  readonly spares?: (user: Instance) => boolean;
}

export function makeStale(causes: Causes): void {
  const { targets, others, holders } = mark(causes);
  const stale = [...targets, ...others];
  const replaced = [...targets, ...others.filter(isReplaced)];
  for (const thing of replaced) thing.forget();
  for (const thing of stale) {
    thing.registry.watcher?.outdated('stale', thing, causeOfStaleness(thing));
  }

  const trials = trialsFor(others.filter(isInFlight));
  together(() => {
    for (const thing of stale) {
      cancelPeriod(thing);
      outdatingIn(thing.registry).refreshes.get(thing)?.callOff();
    }
    for (const thing of replaced) retire(thing, trials);
  });

  const isRefresh = causes.spares !== undefined;
  afterRead(() => {
    for (const thing of replaced) respondTo(thing, isRefresh, trials);
    for (const holder of holders) respondTo(holder, isRefresh, trials);
  });
}

/** Staleness passes from what is used to its user, and stops at opened lifetimes. */
function mark({ instances, failedReaders, spares }: Causes) {
  const targets: Instance[] = [];
  const others: Stale[] = [];
  const holders = new Set<OpenedLifetime>();
  /** What has been reached, and has users to look at. */
  const queue: { thing: Stale; cause: BaseLifetime; isNews: boolean }[] = [];
  const passed = new Set<Stale>();

  function add(list: Stale[], thing: Stale, cause: BaseLifetime): void {
    markStale(thing, cause);
    list.push(thing);
    queue.push({ thing, cause, isNews: true });
  }

  function reach(user: BaseLifetime, cause: BaseLifetime, isNews: boolean): void {
    if (isHolder(user) && isNews) holders.add(user);
    if (user.ended || !(user instanceof Instance || user instanceof Delegate)) return;
    if (isStale(user)) pass(user, cause);
    else if (user instanceof Delegate || !spares?.(user)) add(others, user, cause);
  }

  /** An invalidation also looks above what was stale before, where a refresh may have spared a dep. */
  function pass(thing: Stale, cause: BaseLifetime): void {
    if (spares || causeOfStaleness(thing) === cause || passed.has(thing)) return;
    passed.add(thing);
    queue.push({ thing, cause, isNews: false });
  }

  for (const instance of instances) if (isFresh(instance)) add(targets, instance, instance);
  for (const reader of failedReaders) if (isFresh(reader)) reach(reader, reader, true);
  for (const { thing, cause, isNews } of queue) {
    for (const user of usersOf(thing)) reach(user, cause, isNews);
  }
  return { targets, others, holders };
}

/** A stale component goes on serving its holders, so its deps keep their instances. */
function isReplaced(thing: Stale): boolean {
  if (thing instanceof Delegate) return true;
  const { component } = thing.recipe;
  return !component || !isStale(component);
}

/** An eager delegate is kept until it has been made again, and an eager dep until its trial is over. */
function retire(thing: Stale, trials: Trial[]): void {
  if (isInUnheldRead(thing)) keepUntilRebuilt(thing);
  else if (!isEagerDelegate(thing) && !(isEagerDep(thing) && waitsFor(thing, trials)))
    disown(thing);
}

function respondTo(thing: Stale | OpenedLifetime, isRefresh: boolean, trials: Trial[]): void {
  if (waitsFor(thing, trials)) respondAfterTrials(thing, isRefresh, trials);
  else if (isHolder(thing)) tell(thing, isRefresh);
  else rebuildIfEager(thing);
}

function respondAfterTrials(thing: Stale | OpenedLifetime, isRefresh: boolean, all: Trial[]): void {
  const trials = all.filter(({ waiters }) => waiters.has(thing));
  afterTrials(trials, (areAcquitted) => {
    if (areAcquitted) respondTo(thing, isRefresh, []);
    if (!isHolder(thing)) return disown(thing);
    // It may hold the load through others that are stale now, and so would never hear of it again.
    const loads = trials.map(({ suspect }) => suspect.recipe);
    if (!areAcquitted) addFailedReads(thing, loads);
  });
}

const isHolder = (thing: BaseLifetime) => thing instanceof OpenedLifetime;

function isInFlight(thing: Stale): thing is Instance {
  return thing instanceof Instance && thing.kind !== 'component' && thing.status !== 'ready';
}
