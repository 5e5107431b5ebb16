import type { Dep } from '@ninelives/api';
import { checkFunction } from '../basics/arguments.js';
import { fail } from '../basics/errors.js';
import { KeyTable } from '../basics/key-table.js';
import { currentComponent, recipeOf } from '../components/dep-recipe.js';
import type { Component, DepRecipe } from '../components/dep-recipe.js';
import type { Instance } from '../deps/instance.js';
import { disposing } from '../lifetimes/current.js';
import { handleOf } from '../lifetimes/handle.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { tag } from '../values/tags.js';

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
  const component = currentComponent();
  checkFunction('define', define);
  return new KeyedDep(component, define).get as (key: Key) => T;
}

export class KeyedDep {
  /** The function that users call. */
  readonly get: (key: unknown) => unknown;
  private readonly table = new KeyTable<DepRecipe>();
  /** The instances of deps that `define` chose, but that are not any key's own. */
  private readonly borrowed = new Set<Instance>();
  readonly ordinal: number;
  /** Whether `define` has run, for any key. */
  hasDefined = false;

  constructor(
    readonly component: Component,
    public define: (key: never) => unknown,
  ) {
    this.ordinal = ++component.recipe.depCount;
    this.get = tag((key: unknown) => this.read(key), this);
  }

  /** The present instances for all keys. */
  instances(): (Instance | undefined)[] {
    return [...this.borrowed, ...Array.from(this.table.entries.values(), (own) => own.instance)];
  }

  /** The present instance for one key. */
  instanceFor(key: unknown): Instance | undefined {
    const own = this.table.entries.get(this.table.idOf(key));
    if (own || this.borrowed.size === 0 || this.component.state !== 'open') return own?.instance;
    return this.recipeFor(key).instance;
  }

  private read(key: unknown): unknown {
    const { table } = this;
    const id = table.idOf(key);
    const stale = disposing && this.heldByDisposer(disposing, id);
    if (stale) return stale.value;
    const known = table.entries.get(id);
    if (known) return known.dep();

    const recipe = this.recipeFor(key);
    if (recipe.status !== 'unread') return this.borrow(recipe);
    recipe.entry = { table, id, keyed: this.get };
    if (recipe.component === this.component) recipe.ordinal = this.ordinal;
    table.entries.set(id, recipe); // A newDep too, while it is built, so that a cycle is seen.
    try {
      return recipe.dep();
    } finally {
      if (!recipe.instance && table.entries.get(id) === recipe) table.entries.delete(id);
    }
  }

  private heldByDisposer({ registry }: BaseLifetime, id: unknown): Instance | undefined {
    const { component, ordinal, table } = this;
    const read = { wrapper: component.recipe.wrapper, ordinal, component, entry: { table, id } };
    return registry.tree.outdating?.heldByDisposer(read) as Instance | undefined;
  }

  private recipeFor(key: unknown): DepRecipe {
    const { component, define } = this;
    this.hasDefined = true;
    const dep = handleOf(component).run(() => define(key as never));
    return recipeOf(dep) ?? fail('BAD_ARGUMENT', 'expected define to return a dep');
  }

  /** A dep that has been read before is not this key's own, and looks after itself. */
  private borrow(recipe: DepRecipe): unknown {
    const value = recipe.dep();
    const { instance } = recipe;
    if (instance && !this.borrowed.has(instance)) {
      this.borrowed.add(instance);
      instance.onDispose(() => this.borrowed.delete(instance));
    }
    return value;
  }
}
