import { evictAll } from './eviction.js';
import { outdatingIn } from './state.js';
import { findTarget, type Key } from './targets.js';

/**
 * For what is gone for good: has an instance, and all that is built from it, end with its last user.
 * Nothing goes stale and nothing is rebuilt, so screens may leave before or after. Running calls of
 * `useInjectedCallback` and `withLifetime` let go of it.
 *
 * @param target - A lazyDep or rcDep; or a wrapper or `keyedDep`, for all its keys.
 */
export function evict(target: (key: never) => unknown): void;
/**
 * Evicts the component or keyed dep for one key.
 *
 * @example
 * ```ts
 * evict(provider.user, id);
 * ```
 */
export function evict<Key>(keyed: (key: Key) => unknown, key: NoInfer<Key>): void;
export function evict(target: unknown, ...key: Key): void {
  const { instances, registries, covers } = findTarget('evict', target, key);
  for (const { tree } of registries) tree.hasOutdated = true;
  // An earlier instance may still serve a screen that has yet to move, or an upload.
  const former = registries.map(outdatingIn).flatMap((it) => [...it.invalidated, ...it.superseded]);
  evictAll([...instances, ...former.filter(({ recipe }) => covers(recipe))]);
}
