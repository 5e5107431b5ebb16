import type { Lifetime } from '@ninelives/api';
import type { Instance } from '../deps/instance.js';
import { withBackoff } from './backoff.js';
import { takeFailedReaders } from './failed-readers.js';
import { makeStale } from './staleness.js';
import { isFresh } from './state.js';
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
  if (!own) invalidateTarget(found);
  else if (isFresh(own)) withBackoff(own, invalidateInstance);
}

export function invalidateInstance(instance: Instance): void {
  if (isFresh(instance)) invalidateTarget(targetOfInstance(instance));
}

function invalidateTarget(target: Target): void {
  makeStale({ instances: target.instances, failedReaders: takeFailedReaders(target) });
}
