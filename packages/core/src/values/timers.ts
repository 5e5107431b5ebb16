export type Timer = ReturnType<typeof setTimeout> | undefined;

/** A delay this long (24.8 days) would overflow and fire at once, so it counts as for ever. */
export const FOR_EVER = 2 ** 31;

/** Sets a timer that does not keep a Node process running. */
export function startTimer(work: () => void, delay: number): Timer {
  if (delay >= FOR_EVER) return undefined;
  // A browser gives a number, and a stub may give nothing.
  const timer: Timer = setTimeout(work, delay);
  timer?.unref?.();
  return timer;
}
