import { checkArgument } from './arguments.js';
import { createKeyOf } from './keys.js';
import { read } from './read.js';
import { COMPONENT, INNER, type Family, type Inner, type Table } from './recipe.js';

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
    checkArgument('the builder', build);
    checkArgument('options', options);
    const keyOf = createKeyOf();
    const table = Object.create(null) as Table;
    const family: Family = { provider: this as object, build, table, idle: new Set() };

    const wrapper: ComponentWrapper<Component, Key> & Inner<Family> = (key) => {
      const spelling = keyOf(options.key ? options.key(key) : key);
      let recipe = table[spelling];
      if (!recipe || recipe.instance!.sweep) {
        recipe = {
          species: COMPONENT,
          make: family.build,
          options,
          read: wrapper,
          instance: undefined,
          building: undefined,
          home: undefined,
          family,
          table,
          spelling,
          key,
        };
      }
      return read(recipe) as Component;
    };
    wrapper[INNER] = family;
    return wrapper;
  }
}
