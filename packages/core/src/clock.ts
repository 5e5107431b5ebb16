let ticks = 0;

/** Orders events. No two calls give the same number. */
export const now = (): number => ++ticks;
