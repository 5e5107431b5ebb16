/*
 * Making things stale has three steps. It marks all that was built from its targets, by following the
 * edges upward; no user code runs meanwhile. It retires what it marked, so that only holders keep it.
 * Then it rebuilds what is eager, and tells the opened lifetimes.
 */
import { Instance } from '../deps/instance.js';
import { usersOf } from '../deps/users.js';
import { together } from '../graph/release.js';
import { afterRead } from '../lifetimes/after-read.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { OpenedLifetime } from '../lifetimes/opened.js';
import { Delegate } from '../registry/registration.js';
import { isEagerDelegate, isEagerDep } from './eager.js';
import { cancelPeriod, disown } from './edges.js';
import { delaysFor, type Delay } from './guards/index.js';
import { rebuildIfEager, tell } from './responses.js';
import { causeOfStaleness, isFresh, isInvalidated, isStale } from './state.js';
import { markStale, outdatingIn } from './state.js';
import type { Target } from './targets.js';
import { isInUnheldRead, keepUntilRebuilt } from './unheld-reads.js';

type Stale = Instance | Delegate;

export interface Causes {
  readonly instances: readonly Instance[];
  /** Those who read one of the same deps when it failed. */
  readonly failedReaders: readonly BaseLifetime[];
  /** For an invalidation: what was asked for, and its instances that a refresh has made stale. */
  readonly invalidated?: Target;
  readonly earlier?: readonly Instance[];
  /** For a refresh: whether staleness stops short of a dep that was built from what it has reached. */
  readonly spares?: (user: Instance) => boolean;
}

export function makeStale(causes: Causes): void {
  const { marked, news, named, holders } = mark(causes);
  const replaced = news.filter(isReplaced);
  for (const instance of named) if (!isReplaced(instance)) replaced.push(instance);
  for (const thing of replaced) thing.forget();
  for (const thing of news) {
    thing.registry.watcher?.outdated('stale', thing, causeOfStaleness(thing));
  }

  const delayOf = delaysFor(marked, causes.invalidated);
  together(() => {
    for (const thing of news) {
      cancelPeriod(thing);
      outdatingIn(thing.registry).refreshes.get(thing)?.callOff();
    }
    for (const thing of replaced) retire(thing, delayOf?.(thing));
  });

  const isRefresh = !causes.invalidated;
  afterRead(() => {
    for (const thing of replaced) rebuildAfter(delayOf?.(thing), thing);
    for (const holder of holders) tellAfter(delayOf?.(holder), holder, isRefresh);
  });
}

/**
 * Staleness passes from what is used to its user, and stops at opened lifetimes. An invalidation also
 * marks again what a refresh has made stale, which is then wrong, and no longer just old.
 */
function mark({ instances, failedReaders, invalidated, earlier, spares }: Causes) {
  const isMarked = invalidated ? isInvalidated : isStale;
  /** Those that it has marked, and their holders. */
  const marked: BaseLifetime[] = [];
  /** Those that were fresh until now. */
  const news: Stale[] = [];
  const holders = new Set<OpenedLifetime>();
  /** What has been reached, and has users to look at. */
  const queue: { thing: Stale; cause: BaseLifetime; isMarkedNow: boolean }[] = [];
  let passed: Set<Stale> | undefined;

  function add(thing: Stale, cause: BaseLifetime): void {
    if (!isStale(thing)) news.push(thing);
    markStale(thing, cause, !!invalidated);
    marked.push(thing);
    queue.push({ thing, cause, isMarkedNow: true });
  }

  /** A stale component goes on serving, so something fresh may have been built from it since. */
  function pass(thing: Stale, cause: BaseLifetime): void {
    if (!invalidated || causeOfStaleness(thing) === cause || passed?.has(thing)) return;
    (passed ??= new Set()).add(thing);
    queue.push({ thing, cause, isMarkedNow: false });
  }

  function reach(user: BaseLifetime, cause: BaseLifetime, isMarkedNow: boolean): void {
    if (user instanceof OpenedLifetime && isMarkedNow) holders.add(user);
    if (user.ended || !(user instanceof Instance || user instanceof Delegate)) return;
    if (isMarked(user)) pass(user, cause);
    else if (user instanceof Delegate || !spares?.(user)) add(user, cause);
  }

  const mayMark = (instance: Instance) => !instance.ended && !isMarked(instance);
  const named = instances.filter(mayMark);
  // Asked again, since a keyedDep may list one instance twice.
  for (const instance of named) if (mayMark(instance)) add(instance, instance);
  for (const instance of earlier ?? []) if (mayMark(instance)) add(instance, instance);
  for (const reader of failedReaders) if (isFresh(reader)) reach(reader, reader, true);
  for (const { thing, cause, isMarkedNow } of queue) {
    for (const user of usersOf(thing)) reach(user, cause, isMarkedNow);
  }
  for (const holder of holders) marked.push(holder);
  return { marked, news, named, holders };
}

/** A stale component goes on serving its holders, so its deps keep their instances unless named. */
function isReplaced(thing: Stale): boolean {
  if (thing instanceof Delegate) return true;
  const { component } = thing.recipe;
  return !component || !isStale(component);
}

/** An eager delegate is kept until it has been made again, and an eager dep until its delay is over. */
function retire(thing: Stale, delay: Delay | undefined): void {
  if (isInUnheldRead(thing)) keepUntilRebuilt(thing);
  else if (!isEagerDelegate(thing) && !(delay && isEagerDep(thing))) disown(thing);
}

function rebuildAfter(delay: Delay | undefined, thing: Stale): void {
  if (!delay) return rebuildIfEager(thing);
  delay((mayRestart) => {
    if (mayRestart) rebuildIfEager(thing);
    disown(thing);
  });
}

function tellAfter(delay: Delay | undefined, holder: OpenedLifetime, isRefresh: boolean): void {
  if (!delay) return tell(holder, isRefresh);
  delay((mayRestart) => mayRestart && tell(holder, isRefresh));
}
