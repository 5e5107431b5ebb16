// What follows an invalidation may invalidate again. These guards keep that from freezing the page.
import { InjectionError } from '../../basics/errors.js';
import { runGuarded } from '../../lifetimes/current.js';
import type { BaseLifetime } from '../../lifetimes/lifetime.js';
import { DEEPEST, MOST_REBUILDS } from './limits.js';

/** How many responses are on the call stack. */
let depth = 0;
/** Set from when they go too deep until the outermost returns, so that no branch of them goes on. */
let isRunaway = false;

/** Runs a response to the staleness of `source`. Its failure goes to `onError`. Returns whether it ran. */
export function respond(source: BaseLifetime, response: () => unknown): boolean {
  if (isRunaway) return false;
  if (depth === DEEPEST) {
    isRunaway = true;
    report(source, 'set each other off');
    return false;
  }
  depth++;
  void runGuarded(source.registry.root, response, source);
  depth--;
  if (depth === 0) isRunaway = false;
  return true;
}

/** How often each thing has been rebuilt since the last microtask. */
let rebuilds: WeakMap<object, number> | undefined;

/**
 * Runs a response that builds `subject` anew. A factory that subscribes to a store in order to
 * invalidate itself can loop without nesting, since some stores call a new listener in the pass that
 * is under way. Putting the rebuild off lets that pass end.
 */
export function rebuild(source: BaseLifetime, subject: object, response: () => unknown): void {
  if (!rebuilds) {
    rebuilds = new WeakMap();
    void Promise.resolve().then(() => (rebuilds = undefined));
  }
  const count = (rebuilds.get(subject) ?? 0) + 1;
  rebuilds.set(subject, count);
  if (count <= MOST_REBUILDS) return void respond(source, response);
  if (count === MOST_REBUILDS + 1)
    report(source, `rebuilt one thing ${MOST_REBUILDS} times in a row`);
  void Promise.resolve().then(() => respond(source, response));
}

function report(source: BaseLifetime, what: string): void {
  source.registry.report(new InjectionError('TOO_DEEP', `invalidations ${what}`), source);
}
