/*
 * What is replaced can ask to be replaced again, and so hammer a server or freeze the page. These are
 * the loops, and what stops each:
 *
 * - A connection drops, and invalidates or refreshes itself. It is replaced after a pause
 *   (short-lives.ts).
 * - A load gets a 401, and outdates itself or its token while it is in flight. It starts over after a
 *   pause, and not at all if it fails meanwhile (restarts.ts, pause.ts and delays.ts).
 * - A reader outdates a dep that has failed, in its own `catch`. It is not told again (retries.ts).
 * - A refresh fails, and is tried again. It waits `pauseAfter` its failures (../replacement.ts).
 * - What responds to an invalidation invalidates again, with no `await` between. That is cut off with
 *   TOO_DEEP (runaway.ts).
 *
 * The first three have one idea of "too often": a *streak*, which counts the times in a row that the
 * same has happened in one place (streaks.ts). All the numbers are in limits.ts.
 */
export { delaysFor, type Delay } from './delays.js';
export { pauseAfter, SET_OFF_PAUSE, BUILD_LIMIT, CALLER_LIMIT } from './limits.js';
export type { Pause } from './pause.js';
export { noteRefreshCall, pauseOf } from './restarts.js';
export { retryJudge } from './retries.js';
export { rebuild, respond } from './runaway.js';
export { afterShortLife, passStreakOn } from './short-lives.js';
