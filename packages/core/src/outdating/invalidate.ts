import type { Lifetime } from '@ninelives/api';
import type { Instance } from '../deps/instance.js';
import { takeFailedReaders } from './failed-readers.js';
import { afterShortLife } from './guards/index.js';
import { makeStale } from './staleness.js';
import { isFresh, isInvalidated, outdatingIn } from './state.js';
import { findTarget, instanceBehind, targetOfInstance } from './targets.js';
import type { Key, Target } from './targets.js';

/**
 * For what is wrong: makes an instance stale, with all that was built from it. The next read builds
 * anew, screens inject again, and each old value ends with its last holder.
 *
 * @param target - A lazyDep or rcDep; a wrapper or `keyedDep`, for all its keys; or the lifetime of a
 *   factory or builder, for that instance. One that keeps invalidating itself is slowed down.
 *
 * @example
 * ```ts
 * if (response.status === 401) invalidate(token);
 * ```
 */
export function invalidate(target: Lifetime | ((key: never) => unknown)): void;
/** Makes the component or keyed dep for one key stale, with all that was built from it. */
export function invalidate<Key>(keyed: (key: Key) => unknown, key: NoInfer<Key>): void;
export function invalidate(target: unknown, ...key: Key): void {
  const own = instanceBehind('invalidate', target, key);
  const found = own ? targetOfInstance(own) : findTarget('invalidate', target, key);
  for (const { tree } of found.registries) tree.hasOutdated = true;
  if (!own) invalidateTarget(found, earlierInstancesOf(found));
  else if (isFresh(own)) afterShortLife(own, invalidateOwn);
  else invalidateOwn(own);
}

/** Only the present instance speaks for those before it. */
export function invalidateOwn(instance: Instance): void {
  const target = targetOfInstance(instance);
  if (instance.recipe.instance !== instance) invalidateInstance(instance);
  else if (isValid(instance)) invalidateTarget(target, earlierInstancesOf(target));
}

/** Invalidates this instance, and no other of its dep. */
export function invalidateInstance(instance: Instance): void {
  if (isValid(instance)) invalidateTarget(targetOfInstance(instance), []);
}

function invalidateTarget(target: Target, earlier: Instance[]): void {
  const { instances } = target;
  makeStale({ instances, earlier, invalidated: target, failedReaders: takeFailedReaders(target) });
}

function earlierInstancesOf({ registries, covers }: Target): Instance[] {
  const earlier = [];
  for (const registry of registries) {
    for (const old of outdatingIn(registry).superseded) if (covers(old.recipe)) earlier.push(old);
  }
  return earlier;
}

const isValid = (instance: Instance) => !instance.ended && !isInvalidated(instance);
