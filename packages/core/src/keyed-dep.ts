import type { Dep } from '@ninelives/api';
import { checkArgument } from './arguments.js';
import { fail } from './current.js';
import { currentComponent } from './deps.js';
import { createKeyOf } from './keys.js';
import { recipeOf, type Recipe, type Table } from './recipe.js';

/**
 * A dep of any kind for each key, within one component. Keys compare as those of components do.
 * A key takes up memory only while a shared value for it exists.
 *
 * @param define - Returns the dep for a key. It runs whenever that key has no value.
 *
 * @example
 * ```ts
 * const avatar = keyedDep((user: string) => rcDep(() => new Avatar(user, http())));
 * ```
 */
export function keyedDep<Key, T>(define: (key: Key) => Dep<T>): (key: Key) => T {
  const home = currentComponent();
  checkArgument('define', define);
  const keyOf = createKeyOf();
  const table = Object.create(null) as Table<Recipe & { dep?: Dep<T> }>;

  return function keyed(key) {
    const id = keyOf(key);
    const known = table[id];
    if (known) return known.dep!();

    const dep = home.run(() => define(key));
    const recipe = recipeOf(dep) ?? fail('BAD_ARGUMENT', 'expected define to return a dep');
    // A dep that has been read before is not this key's own, and looks after itself.
    if (recipe.building !== undefined) return dep();

    table[id] = Object.assign(recipe, { dep, read: keyed, table, spelling: id });
    try {
      return dep();
    } finally {
      if (!recipe.instance && table[id] === recipe) delete table[id];
    }
  };
}
