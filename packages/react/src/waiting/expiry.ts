import type { Registry } from '@ninelives/api';
import { clockOf, type Cancel } from '../basics/clock.js';
import { development } from '../development/index.js';
import { wakeAllWithin } from './wait.js';

/** How long React has to come back for something, at the least. */
export const TURN_MS = 250;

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

/** One timer for all that is to be released at the same time. It runs while it has members. */
export class Deadline {
  readonly startedAt = performance.now();
  private readonly members = new Set<{ release(): void }>();
  private cancel: Cancel | undefined;
  private cancelWake: Cancel | undefined;

  constructor(
    private readonly registry: Registry,
    private readonly delay: number,
  ) {}

  add(member: { release(): void }): void {
    this.members.add(member);
    this.cancel ??= expireAfter(this.registry, this.delay, () => {
      for (const each of this.members) each.release();
    });
  }

  delete(member: { release(): void }): void {
    this.members.delete(member);
    if (this.members.size > 0) return;
    this.cancel?.();
    this.cancelWake?.();
  }

  /** Wakes React first, so that its live renders come back for what they need. */
  wakeAfter(delay: number): void {
    this.cancelWake ??= wakeAllWithin(this.registry, delay);
  }
}
