export interface Timed {
  timer?: ReturnType<typeof setTimeout>;
}

/** Restarts the timer of `owner`. A server sets none: the end of the request releases everything. */
export const restartTimer = (owner: Timed, delay: number, then: () => void): void => {
  clearTimeout(owner.timer);
  // A longer delay, Infinity included, would overflow and fire at once.
  if (typeof window !== 'undefined' && delay < 2 ** 31) {
    (owner.timer = setTimeout(then, delay)).unref?.();
  }
};
