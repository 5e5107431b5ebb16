import type { Registry } from '@ninelives/api';
import { clockOf, type Cancel } from '../basics/clock.js';
import { development } from '../development/index.js';

/** How long React has to come back for something, at the least. */
const TURN_MS = 250;

/**
 * Gives something up after `delay`, unless React has come back for it by then. When a frozen page
 * resumes, all its timers fire in one go: the one that wakes React, and this one. So the last part of
 * the delay is a timer of its own, which starts only then.
 */
export function expireAfter(registry: Registry, delay: number, giveUp: () => void): Cancel {
  const clock = clockOf(registry);
  let cancel = clock.after(delay - TURN_MS, () => {
    cancel = (development?.actTurnsOf(registry) ?? clock).after(TURN_MS, giveUp);
  });
  return () => cancel();
}
