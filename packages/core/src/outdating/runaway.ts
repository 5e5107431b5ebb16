// What follows an invalidation may invalidate again. These guards keep that from freezing the page.
import { InjectionError } from '../basics/errors.js';
import type { Registry } from '../lifetimes/lifetime.js';

const DEEPEST = 100;
/** How many responses are on the call stack. */
let depth = 0;
/** Set from when they go too deep until the outermost returns, so that no branch of them goes on. */
let isRunaway = false;

/** Runs a response to an invalidation. Its failure goes to `onError`. Returns whether it ran. */
export function respond(registry: Registry, response: () => unknown): boolean {
  if (isRunaway) return false;
  if (depth === DEEPEST) {
    isRunaway = true;
    report(registry, 'set each other off');
    return false;
  }
  depth++;
  void registry.guard(response);
  depth--;
  if (depth === 0) isRunaway = false;
  return true;
}

const MOST_REBUILDS = 10_000;
/** How often each thing has been rebuilt since the last microtask. */
let rebuilds: WeakMap<object, number> | undefined;

/**
 * Runs a response that builds `subject` anew. A factory that subscribes to a store in order to
 * invalidate itself can loop without nesting, since some stores call a new listener in the pass that
 * is under way. Putting the rebuild off lets that pass end.
 */
export function rebuild(registry: Registry, subject: object, response: () => unknown): void {
  if (!rebuilds) {
    rebuilds = new WeakMap();
    void Promise.resolve().then(() => (rebuilds = undefined));
  }
  const count = (rebuilds.get(subject) ?? 0) + 1;
  rebuilds.set(subject, count);
  if (count <= MOST_REBUILDS) return void respond(registry, response);
  if (count === MOST_REBUILDS + 1)
    report(registry, `rebuilt one thing ${MOST_REBUILDS} times in a row`);
  void Promise.resolve().then(() => respond(registry, response));
}

function report(registry: Registry, what: string): void {
  registry.report(new InjectionError('TOO_DEEP', `invalidations ${what}`));
}
