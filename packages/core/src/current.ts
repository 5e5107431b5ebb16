import { InjectionError } from './errors.js';
import type { Code } from './hints.js';
import { nameOf } from './names.js';
import type { Recipe } from './recipe.js';
import type { Life } from './life.js';

// The state of the read in progress. None of it outlives a synchronous call.

/** The life that holds whatever is read now. */
export let current: Life | undefined;

/** The recipes whose factories, builders or hooks are running, outermost first. */
export const running: Recipe[] = [];

/** Calls `work` with `life` current. */
export const within = <T>(life: Life | undefined, work: () => T): T => {
  const outer = current;
  current = life;
  try {
    return work();
  } finally {
    current = outer;
  }
};

/** Calls a factory, builder or hook of `life`, as one more step of the read in progress. */
export const step = <T>(life: Life, work: (argument: never) => T, argument?: unknown): T => {
  const outer = current; // As in `within`, which would cost each build a closure.
  current = life;
  try {
    return running.push(life.recipe!) > 500 ? fail('TOO_DEEP') : work(argument as never);
  } finally {
    current = outer;
    running.pop();
  }
};

/** Throws an error whose path runs through all that is being built, and on to `ahead`. */
export function fail(code: Code, detail = '', ahead?: Recipe): never {
  throw new InjectionError(code, detail, running.concat(ahead ?? []).map(nameOf));
}
