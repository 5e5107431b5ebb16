import type { Grace } from './grace.js';
import type { Life, Realm } from './life.js';

export interface Options {
  name?: string;
  dispose?: ((value: never) => unknown) | false;
  wire?: (value: never) => void;
  init?: (value: never) => void;
  eager?: boolean;
  keepAlive?: number;
  maxIdle?: number;
}

/** Where a provider notes its registry: a symbol, so that no field of a subclass can clash. */
export const REALM = /* @__PURE__ */ Symbol();

/** The state of a wrapper. */
export interface Family {
  readonly provider: { [REALM]?: Realm };
  /** The grace periods of its idle components, the longest idle first. */
  readonly idle: Set<Grace>;
  readonly recipes: Map<unknown, Recipe>;
  build: (key: never) => unknown;
}

/** How to build a dep, or the component for one key, and what has come of it so far. */
export class Recipe {
  /** The shared instance. A newDep has none. */
  instance: Life | undefined = undefined;
  /** Whether `make` is on the call stack. Undefined until it first runs. */
  building: boolean | undefined = undefined;
  /** The dep or wrapper that users call. The property that holds it gives the recipe its name. */
  read: unknown = undefined;
  /** For a keyed recipe: where it is filed until its instance closes, and under what. */
  table: Map<unknown, Recipe> | undefined = undefined;
  key: unknown = undefined;

  constructor(
    readonly kind: 'newDep' | 'lazyDep' | 'rcDep' | 'component',
    public make: (lifetime: never) => unknown,
    public options: Options,
    /** The component of a dep. */
    readonly component: Life | undefined,
    /** The wrapper of a component. */
    readonly family: Family | undefined,
  ) {}
}

export function remember(recipe: Recipe, instance: Life): void {
  recipe.instance = instance;
  recipe.table?.set(recipe.key, recipe);
}

/** Makes the next read build anew, unless a successor has taken over already. */
export function forget(recipe: Recipe, instance: Life): void {
  if (recipe.instance !== instance) return;
  recipe.instance = undefined;
  if (recipe.table?.get(recipe.key) === recipe) recipe.table.delete(recipe.key);
}

/** Deps and wrappers are plain functions to their users. These fields tell them from others. */
export interface Tagged {
  recipe?: Recipe;
  family?: Family;
}

/** The recipe behind a dep. Any other value has none. */
export function recipeOf(value: unknown): Recipe | undefined {
  const recipe = typeof value === 'function' && (value as Tagged).recipe;
  return recipe instanceof Recipe ? recipe : undefined;
}
