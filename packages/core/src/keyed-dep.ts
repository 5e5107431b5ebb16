import type { Dep } from '@ninelives/api';
import { current, fail } from './current.js';
import { check, checkFunction } from './errors.js';
import { createKeyOf } from './keys.js';
import { within } from './lifetime.js';
import { recipeOf, type Recipe } from './recipe.js';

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
  const component = current?.life;
  if (!component?.scope.recipe?.family) fail('NO_COMPONENT', 'keyedDep');
  checkFunction(define, 'define');
  const keyOf = createKeyOf();
  const recipes = new Map<unknown, Recipe>();
  const deps = new WeakMap<Recipe, Dep<T>>();

  return function read(key) {
    const id = keyOf(key);
    const known = recipes.get(id);
    if (known) return deps.get(known)!();

    let dep!: Dep<T>;
    const recipe = within(component, () => recipeOf((dep = define(key))));
    check(recipe, 'define to return a dep');
    // A dep that has been read before is not this key's own, and looks after itself.
    if (recipe.building !== undefined) return dep();

    Object.assign(recipe, { read, key: id, table: recipes });
    deps.set(recipe, dep);
    recipes.set(id, recipe);
    try {
      return dep();
    } finally {
      if (!recipe.instance) recipes.delete(id);
    }
  };
}
