import type { Lifetime } from '@ninelives/api';
import { isSameRead, type Instance } from '../deps/instance.js';
import { asRead } from '../lifetimes/after-read.js';
import type { Registry } from '../lifetimes/lifetime.js';
import { takeFailedReaders } from './failed-readers.js';
import { afterShortLife, noteRefreshCall } from './guards/index.js';
import { passOn } from './passing-on.js';
import { announceProgress, progressUnder } from './progress.js';
import { askForRefresh, setOffRefresh } from './replacement.js';
import { Wave } from './round.js';
import { isEvicted, isFresh, outdatingIn } from './state.js';
import { findTarget, instanceBehind, targetOfInstance, type Key } from './targets.js';

/**
 * For what is old: builds a successor while the present instance goes on serving, and then moves its
 * users over. If the build fails, the old instance stays, and it is tried again while it is in use.
 *
 * @param target - A lazyDep or rcDep; a `keyedDep`, for all its keys; or the lifetime of a factory,
 *   for that instance. One that keeps refreshing itself is slowed down.
 * @returns A promise that is fulfilled when the successor has taken over, and rejects if its build
 *   fails. You need not handle it: `onError` is told too.
 *
 * @example
 * ```ts
 * const socket = rcDep((lifetime) => connect({ onDrop: () => refresh(lifetime) }));
 * ```
 */
export function refresh(target: Lifetime | ((key: never) => unknown)): Promise<void>;
/** Refreshes the keyed dep for one key. */
export function refresh<Key>(keyed: (key: Key) => unknown, key: NoInfer<Key>): Promise<void>;
export function refresh(target: unknown, ...key: Key): Promise<void> {
  const own = instanceBehind('refresh', target, key);
  const done = Promise.all(own ? [refreshOwn(own)] : refreshAll(target, key)).then(() => {});
  done.catch(() => {});
  return done;
}

function noteRefreshIn({ tree }: Registry): void {
  tree.refresh = refresh;
  tree.progressUnder = progressUnder;
}

function refreshOwn(instance: Instance): Promise<unknown> {
  const { deferred } = outdatingIn(instance.registry);
  noteRefreshIn(instance.registry);
  return new Promise((resolve) => {
    function ask(): void {
      deferred.delete(instance);
      if (!isFresh(instance)) return resolve(undefined);
      asRead(() => {
        noteRefreshCall(targetOfInstance(instance));
        resolve(askForRefresh(instance, new Wave()));
      });
    }
    if (!isFresh(instance)) return ask();
    const tryNow = afterShortLife(instance, ask);
    if (!tryNow) return;
    deferred.set(instance, { failures: 0, error: undefined, tryNow });
    announceProgress(instance);
  });
}

function refreshAll(given: unknown, key: Key): unknown[] {
  const target = findTarget('refresh', given, key);
  target.registries.forEach(noteRefreshIn);
  const isLeftOut = (it: Instance) => key.length === 0 && !!it.recipe.entry && isEvicted(it);
  const present = target.instances.filter(isFresh);
  // Those who lack a dep that has an instance now will hear of its successor.
  const lacking = takeFailedReaders({
    ...target,
    covers: (recipe) =>
      target.covers(recipe) && !present.some((it) => isSameRead(it.recipe, recipe)),
  });
  const instances = present.filter((it) => !isLeftOut(it));
  const wave = new Wave();
  // All are asked before any is built, since a build may change what the others are.
  return asRead(() => {
    noteRefreshCall({ ...target, instances });
    const asked = instances.map((instance) => askForRefresh(instance, wave));
    const reach = { instances: [], failedReaders: lacking, laggards: [] };
    return [...asked, passOn(reach, wave, setOffRefresh)];
  });
}
