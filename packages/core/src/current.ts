import { InjectionError } from './errors.js';
import type { Code } from './hints.js';
import { nameOf } from './names.js';
import type { Recipe } from './recipe.js';
import type { Scope } from './scope.js';

// The state of the read in progress. None of it outlives a synchronous call.

/** The scope that holds whatever is read now. */
export let current: Scope | undefined;

/** The recipes whose factories, builders or hooks are running, outermost first. */
export const running: Recipe[] = [];

export function setCurrent(scope: Scope | undefined): void {
  current = scope;
}

/** Calls `work` with `scope` current. */
export function within<T>(scope: Scope | undefined, work: () => T): T {
  const outer = current;
  current = scope;
  try {
    return work();
  } finally {
    current = outer;
  }
}

/** Throws an error whose path runs through all that is being built, and on to `ahead`. */
export function fail(code: Code, detail = '', ...ahead: Recipe[]): never {
  throw new InjectionError(code, detail, [...running, ...ahead].map(nameOf));
}
