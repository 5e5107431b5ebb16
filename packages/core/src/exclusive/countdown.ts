import { startTimer, type Timer } from '../values/timers.js';

/** A timer that can be stopped, and goes on from where it was. */
export class Countdown {
  private timer: Timer;
  /** Undefined while it is stopped. */
  private startedAt: number | undefined;

  constructor(
    private left: number,
    private readonly work: () => void,
  ) {}

  start(): void {
    if (this.startedAt !== undefined) return;
    this.startedAt = performance.now();
    this.timer = startTimer(this.work, Math.max(this.left, 0));
  }

  stop(): void {
    if (this.startedAt === undefined) return;
    clearTimeout(this.timer);
    this.left -= performance.now() - this.startedAt;
    this.startedAt = undefined;
  }
}
