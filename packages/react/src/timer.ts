export interface Timed {
  timer?: ReturnType<typeof setTimeout>;
}

/** Runs `work` in a microtask. Some fake timers would hold back `queueMicrotask`. */
export const soon = (work: () => unknown): void => void Promise.resolve().then(work);

/** Stands in for `soon` where a test may advance fake timers without awaiting anything first. */
export function atOnceInDevelopment(): typeof soon | undefined {
  try {
    if (process.env.NODE_ENV !== 'production') return (work) => void work();
  } catch {
    // A browser with no bundler has no `process`, and counts as production.
  }
}

/** Restarts the timer of `owner`. A server sets none: the end of the request releases everything. */
export const restartTimer = (owner: Timed, delay: number, then: () => void): void => {
  clearTimeout(owner.timer);
  // A longer delay, Infinity included, would overflow and fire at once.
  if (typeof window !== 'undefined' && delay < 2 ** 31) {
    (owner.timer = setTimeout(then, delay)).unref?.();
  }
};
