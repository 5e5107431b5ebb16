import type { Period } from '../deps/grace.js';
import { FOR_EVER } from '../values/timers.js';

/** Worked out once, so that the two clocks can't make it differ between snapshots. */
const expiries = new WeakMap<Period, number>();

/** When a `keepAlive` period ends, as `Date.now()` counts. Undefined if that is never. */
export function expiryOf(period: Period | undefined): number | undefined {
  const keepAlive = period?.idler.recipe.options.keepAlive ?? FOR_EVER;
  if (!period || keepAlive >= FOR_EVER) return undefined;
  if (!expiries.has(period)) {
    expiries.set(period, Date.now() + Math.round(period.startedAt + keepAlive - performance.now()));
  }
  return expiries.get(period);
}
