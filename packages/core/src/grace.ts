import { end, hold } from './graph.js';
import type { Life, OwnedLife } from './life.js';
import { UNLISTED } from './names.js';

/**
 * Opens a lifetime that holds `life` for its keepAlive period. If its wrapper then has too many
 * idle components, returns the period of the longest idle.
 */
export const startGrace = (life: Life): Life | undefined => {
  const { options, family, home } = life.recipe!;
  const keepAlive = options.keepAlive!;
  const grace = (life.grace = life.graph.root.open(UNLISTED) as OwnedLife);
  grace.output = Date.now() + keepAlive; // For an inspection's countdown.
  hold(grace, life);
  // A longer delay (24.8 days) would overflow and fire at once.
  let timer: ReturnType<typeof setTimeout> | undefined;
  if (keepAlive < 2 ** 31) (timer = setTimeout(grace.dispose, keepAlive)).unref?.();
  grace.onDispose(() => {
    clearTimeout(timer);
    family?.idle.delete(grace);
  });
  // The builder may yet fail, and nothing could then read the dep again.
  if (home?.busy) home.onDispose(() => void end(grace));
  if (family && family.idle.add(grace).size > options.maxIdle!) {
    const [oldest] = family.idle;
    family.idle.delete(oldest!);
    return oldest;
  }
};

/** Calls off the keepAlive period of a life, if one is running. */
export const wake = (life: Life): void => {
  const grace = life.grace;
  if (!grace) return;
  life.grace = undefined;
  // Before the end, which starts a new period if only `life` itself reaches its reader.
  life.recipe!.family?.idle.delete(grace);
  void end(grace);
};
