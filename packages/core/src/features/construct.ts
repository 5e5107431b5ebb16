import type { Dep } from '@ninelives/api';
import { checkFunction } from '../basics/arguments.js';
import { recipeOf } from '../components/dep-recipe.js';

/**
 * Makes a factory that calls a constructor. Arguments that are deps are read at each call; all
 * others, functions too, are passed as they are and never disposed.
 *
 * @example
 * ```ts
 * const repo = rcDep(construct(RoomRepo, id, app.socket));
 * ```
 */
export function construct<Parameters extends unknown[], Instance>(
  Class: new (...args: Parameters) => Instance,
  ...depsOrValues: NoInfer<{ [I in keyof Parameters]: Parameters[I] | Dep<Parameters[I]> }>
): () => Instance {
  checkFunction('the class', Class);
  const read = (argument: unknown) =>
    recipeOf(argument) ? (argument as Dep<unknown>)() : argument;
  return () => new Class(...((depsOrValues as unknown[]).map(read) as Parameters));
}
