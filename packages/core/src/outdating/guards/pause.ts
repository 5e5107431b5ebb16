import { afterRead } from '../../lifetimes/after-read.js';
import { startTimer, type Timer } from '../../values/timers.js';
import type { Load, Outcome } from './load.js';

/**
 * The time for which an outdated load is not started over. It lasts `shortest` at the least, and goes
 * on up to `longest` while the load is in flight. If the load fails first, its rejection stands.
 */
export class Pause {
  /** Undefined until it is over. */
  mayRestart: boolean | undefined;
  isInFlight = true;
  private hasHadShortest = false;
  private readonly timers: Timer[];
  private readonly listeners = new Set<() => void>();

  constructor(
    readonly load: Load,
    shortest: number,
    longest: number,
  ) {
    this.timers = [
      startTimer(() => this.noteShortest(), shortest),
      startTimer(() => this.end(true), Math.max(shortest, longest)),
    ];
    load.whenOver((outcome) => this.noteOutcome(outcome));
    // Either it has failed, or nobody is left to start it over.
    load.lifetime.signal.addEventListener('abort', () => afterRead(() => this.end(false)));
  }

  /** Calls back at its end, once for each function. */
  onEnd(listener: () => void): void {
    this.listeners.add(listener);
  }

  end(mayRestart: boolean): void {
    if (this.mayRestart !== undefined) return;
    this.mayRestart = mayRestart;
    this.timers.forEach(clearTimeout);
    for (const listener of this.listeners) listener();
  }

  private noteShortest(): void {
    this.hasHadShortest = true;
    if (!this.isInFlight) this.end(true);
  }

  private noteOutcome(outcome: Outcome): void {
    this.isInFlight = false;
    if (outcome === 'failed' || outcome === 'aborted') this.end(false);
    else if (outcome === 'sync' || this.hasHadShortest) this.end(true);
  }
}
