import { end, hold } from './graph.js';
import type { Life, OwnedLife } from './life.js';
import { UNLISTED } from './names.js';

/**
 * Opens a lifetime that holds `life` for its keepAlive period. If its wrapper then has too many
 * idle components, returns the period of the longest idle.
 */
export const startGrace = (life: Life): Life | undefined => {
  const { options, family } = life.recipe!;
  const { keepAlive, maxIdle } = options as Required<typeof options>;
  const grace = (life.grace = life.graph.root.open(UNLISTED) as OwnedLife);
  grace.output = Date.now() + keepAlive; // For an inspection's countdown.
  hold(grace, life);
  // A longer delay (24.8 days) would overflow and fire at once.
  const timer = keepAlive < 2 ** 31 ? setTimeout(grace.dispose, keepAlive) : undefined;
  timer?.unref?.();
  grace.onDispose(() => {
    clearTimeout(timer);
    family?.idle.delete(grace);
  });
  if (family && family.idle.add(grace).size > maxIdle) {
    for (const oldest of family.idle) {
      family.idle.delete(oldest);
      return oldest;
    }
  }
};

/** Calls off the keepAlive period of a life, if one is running. */
export const wake = (life: Life): void => {
  const { grace } = life;
  life.grace = undefined;
  if (grace) void end(grace);
};
