// Every number that decides when something is too often or too long. Times are in milliseconds.

/** How many times in a row a load starts over, or a reader tries again, with no questions asked. */
export const FREE_REPEATS = 3;
/** The same for a load that is invalidated by name, as it often is from outside, and has not failed. */
export const FREE_BY_NAME = 10;
/** A streak that has not grown for this long is forgotten. */
export const MEMORY = 60_000;

/** An instance that asks to be replaced before it is this old has had a short life. */
export const SHORT_LIFE = 5000;
/** A call this soon after a failure is taken for a reaction to it. */
export const AT_ONCE = 100;

const FIRST_PAUSE = 100;
const LONGEST_PAUSE = 30_000;
/** The most that is left of a failed refresh's pause once another refresh has set it off. */
export const SET_OFF_PAUSE = 1000;

/** Doubles each time, and is cut by up to half, so that clients don't come back in step. */
export function pauseAfter(times: number): number {
  const longest = Math.min(FIRST_PAUSE * 2 ** (times - 1), LONGEST_PAUSE);
  return longest * (1 - Math.random() / 2);
}

const FIRST_PATIENCE = 1000;

/** How long a load that may be looping is given to fail. It grows fast, since each miss is a request. */
export function patienceAfter(times: number): number {
  return Math.min(FIRST_PATIENCE * 4 ** (times - 1), LONGEST_PAUSE);
}

/** How long a refresh's first build may keep another waiting. */
export const BUILD_LIMIT = 30_000;
/** How long the promise of a refresh waits for a load that may be awaiting that very promise. */
export const CALLER_LIMIT = 1000;

/** How many responses may be on the call stack, and how often one thing is rebuilt in one task. */
export const DEEPEST = 100;
export const MOST_REBUILDS = 10_000;
