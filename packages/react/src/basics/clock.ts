import { perRegistry } from './per-registry.js';

/** Runs `work` in a microtask. Some fake timers would hold back `queueMicrotask`. */
export function soon(work: () => unknown): void {
  void Promise.resolve().then(work);
}

export type Cancel = () => void;

/** A longer delay, Infinity included, would overflow and fire at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

/**
 * The timers of one registry. They run only once a client has rendered with it. On a server that
 * never happens: a stream may take any time, and the end of the request releases everything.
 */
class Clock {
  isRunning = false;
  /** Sets the timers that were asked for before the start, as during hydration. */
  private readonly postponed = new Set<() => void>();

  start(): void {
    this.isRunning = true;
    for (const setTimer of this.postponed) setTimer();
    this.postponed.clear();
  }

  after(delay: number, work: () => void): Cancel {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const setTimer = () => {
      if (delay > LONGEST_DELAY) return;
      timer = setTimeout(work, delay);
      timer?.unref?.(); // A browser gives a number, and a test's stub may give nothing.
    };
    if (this.isRunning) setTimer();
    else this.postponed.add(setTimer);
    return () => {
      this.postponed.delete(setTimer);
      clearTimeout(timer);
    };
  }
}

export const clockOf = /* @__PURE__ */ perRegistry(() => new Clock());
