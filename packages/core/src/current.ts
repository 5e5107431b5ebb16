import { InjectionError } from './errors.js';
import type { Code } from './hints.js';
import type { Scope } from './lifetime.js';
import { nameOf } from './names.js';
import type { Recipe } from './recipe.js';

/** The scope that holds whatever is read now. Set only for the length of a synchronous call. */
export let current: Scope | undefined;

export function setCurrent(scope: Scope | undefined): void {
  current = scope;
}

/** An error whose path runs through all that is being built, and on to `ahead`. */
export function errorAt(code: Code, detail: string, ...ahead: Recipe[]): InjectionError {
  const recipes = new Set<Recipe>();
  for (let scope = current; scope; scope = scope.outer) {
    const { recipe } = scope.life?.scope ?? scope;
    if (recipe) recipes.add(recipe);
  }
  return new InjectionError(code, detail, [...[...recipes].reverse(), ...ahead].map(nameOf));
}

export function fail(...error: Parameters<typeof errorAt>): never {
  throw errorAt(...error);
}
