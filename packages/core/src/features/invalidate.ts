import type { Lifetime } from '@ninelives/api';
import { badArgument } from '../basics/arguments.js';
import { fail } from '../basics/errors.js';
import { Wrapper } from '../components/component.js';
import { recipeOf } from '../components/dep-recipe.js';
import { Instance } from '../deps/instance.js';
import { tagOf } from '../values/tags.js';
import { withBackoff } from './backoff.js';
import { KeyedDep } from './keyed-dep.js';
import { makeStale } from './staleness.js';

/**
 * Makes an instance stale, with all that was built from it. The next read builds anew, screens
 * inject again, and each old value ends with its last holder.
 *
 * @param target - A lazyDep or rcDep; a wrapper or `keyedDep`, for all its keys; or the lifetime of a
 *   factory or builder, for that instance. One that keeps invalidating itself is slowed down.
 *
 * @example
 * ```ts
 * const socket = rcDep((lifetime) => connect({ onDrop: () => invalidate(lifetime) }));
 * ```
 */
export function invalidate(target: Lifetime | ((key: never) => unknown)): void;
/** Makes the component or keyed dep for one key stale, with all that was built from it. */
export function invalidate<Key>(keyed: (key: Key) => unknown, key: NoInfer<Key>): void;
export function invalidate(target: unknown, ...key: [] | [unknown]): void {
  if (key.length > 0) {
    makeStale([instanceFor(target, key[0])]);
  } else if (target instanceof Instance) {
    refuseNewDep(target.kind);
    withBackoff(target, () => makeStale([target]));
  } else {
    makeStale(instancesOf(target));
  }
}

function instanceFor(target: unknown, key: unknown): Instance | undefined {
  const wrapper = tagOf(target, Wrapper);
  if (wrapper) return wrapper.table.entries.get(wrapper.idOf(key))?.instance;
  const keyed = tagOf(target, KeyedDep);
  if (keyed) return keyed.instanceFor(key);
  badArgument('the target', 'a wrapper or a keyedDep, since a key was given');
}

function instancesOf(target: unknown): (Instance | undefined)[] {
  const wrapper = tagOf(target, Wrapper);
  if (wrapper) return Array.from(wrapper.table.entries.values(), (recipe) => recipe.instance);
  const keyed = tagOf(target, KeyedDep);
  if (keyed) return keyed.instances();
  const recipe = recipeOf(target);
  if (!recipe) {
    badArgument('the target', "a dep, a wrapper, a keyedDep, or a factory's or builder's lifetime");
  }
  refuseNewDep(recipe.kind);
  return [recipe.instance];
}

function refuseNewDep(kind: string): void {
  if (kind === 'newDep') fail('BAD_ARGUMENT', 'a newDep has no shared instance to invalidate');
}
