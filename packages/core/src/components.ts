import { share } from './build.js';
import { current } from './current.js';
import { checkOptions } from './deps.js';
import { checkFunction } from './errors.js';
import { createKeyOf } from './keys.js';
import { alive, ownerOf } from './lifetime.js';
import { REALM, Recipe, type Family, type Tagged } from './recipe.js';

/** Gives the component for a key, building it if need be. The current lifetime holds it. */
export type ComponentWrapper<Component, Key = void> = (key: Key) => Component;

/** The base of the class that lists an app's components, each as a `componentWrapper` field. */
export class ComponentProvider {
  /**
   * Declares a component: a group of deps, built once for each key, that ends with its last holder.
   *
   * @param build - Defines the deps and returns them. The component holds what this reads.
   */
  protected componentWrapper<Component, Key = void>(
    build: (key: Key) => Component,
    options: {
      /** For errors and inspection. Default: the provider's field. */
      name?: string;
      /** How many milliseconds an unheld component stays, to be reused. May be `Infinity`. */
      keepAlive?: number;
      /** How many components may be in their `keepAlive` period. The longest idle goes first. */
      maxIdle?: number;
      /** Maps a key to what it is compared by, such as a class instance to its id. */
      key?: (key: Key) => unknown;
    } = {},
  ): ComponentWrapper<Component, Key> {
    const { key: identify = (key) => key } = options;
    checkFunction(build, 'the builder');
    checkFunction(identify, 'key');
    checkOptions(options);
    const keyOf = createKeyOf();
    const recipes = new Map<unknown, Recipe>();
    const family: Family = { provider: this as object, build, recipes, idle: new Set() };

    const recipeFor = (key: Key, id: unknown) => {
      const make = () => (0, family.build)(key as never);
      const recipe = new Recipe('component', make, options, undefined, family);
      recipe.read = wrapper;
      recipe.table = recipes;
      recipe.key = id;
      return recipe;
    };

    const wrapper: ComponentWrapper<Component, Key> & Tagged = (key) => {
      const id = keyOf(identify(key));
      const known = recipes.get(id);
      const recipe = known?.instance && !known.instance.sweep ? known : recipeFor(key, id);
      const reader = alive(ownerOf(current, recipe));
      alive((family.provider[REALM] ?? reader.graph).root);
      return share(recipe) as Component;
    };
    wrapper.family = family;
    return wrapper;
  }
}
