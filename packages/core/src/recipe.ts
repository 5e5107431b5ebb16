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

/** In this order: from `LAZY` on, readers share an instance; after it, that needs a holder. */
export const NEW = 0;
export const LAZY = 1;
export const RC = 2;
export const COMPONENT = 3;

/**
 * The key of our one field on each object of the user's: a dep's recipe, a wrapper's family, a
 * provider's realm, an aspect's target. A symbol, so that none of theirs can clash.
 */
export const INNER = /* @__PURE__ */ Symbol();

export interface Inner<T> {
  [INNER]?: T;
}

/**
 * Recipes by the spelling of their keys. An object with no prototype, since V8 allocates a `Map`
 * anew each time that its last entry is deleted, as happens when the only open screen closes.
 */
export type Table<R = Recipe> = Record<string, R>;

/** The state of a wrapper. */
export interface Family {
  readonly provider: Inner<Realm>;
  build: (key: never) => unknown;
  readonly table: Table;
  /** The grace periods of its idle components, the longest idle first. */
  readonly idle: Set<Life>;
}

/** How to build a dep, or the component for one key, and what has come of it so far. */
export interface Recipe {
  readonly species: number;
  make: (lifetime: never) => unknown;
  options: Options;
  /** The dep or wrapper that users call. The property that holds it names the recipe. */
  read: unknown;
  /** The shared instance. A newDep has none. */
  instance: Life | undefined;
  /** Whether `make` is on the call stack. Undefined until it first runs. */
  building: boolean | undefined;
  /** The component of a dep. */
  readonly home: Life | undefined;
  /** The wrapper of a component. */
  readonly family?: Family;
  /** The deps to build with a component. */
  eagers?: Recipe[];
  /** For a keyed recipe: where it is filed until its instance closes, and under what. */
  table?: Table;
  spelling?: string;
  /** What the builder of a component is given. */
  key?: unknown;
}

/** Makes the next read build anew, unless a successor has taken over already. */
export const forget = (life: Life): void => {
  const recipe = life.recipe;
  if (recipe?.instance !== life) return;
  recipe.instance = undefined;
  if (recipe.table?.[recipe.spelling!] === recipe) delete recipe.table[recipe.spelling!];
};

/** The recipe behind a dep. Any other value has none. */
export const recipeOf = (value: unknown): Recipe | undefined => {
  const inner = typeof value === 'function' ? (value as Inner<Recipe>)[INNER] : undefined;
  return inner?.home && inner;
};
