// For development: in a production bundle `warnOfLostDisposer` is empty, and the rest is dropped.
import type { Life } from './life.js';
import { nameOf } from './names.js';

/** Where `Symbol.dispose` is undefined, a method keyed by it is silently named "undefined". */
function hasLostDisposer({ disposer, resolved: value }: Life): boolean {
  const lacking = !(Symbol.dispose as symbol | undefined) && disposer === undefined;
  return lacking && typeof (value as { undefined?: unknown } | undefined)?.undefined === 'function';
}

export function warnOfLostDisposer(life: Life): void {
  try {
    if (/* @__PURE__ */ hasLostDisposer(life) && process.env.NODE_ENV !== 'production') {
      console.warn(
        `Ninelives: this browser has no Symbol.dispose, so the disposal method of ` +
          `${nameOf(life.recipe!)} cannot be called. Load a polyfill first, or use the dispose option.`,
      );
    }
  } catch {
    // The value is a strict proxy, or there is no `process`, which counts as production.
  }
}
