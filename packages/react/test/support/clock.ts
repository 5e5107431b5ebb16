/*
 * React's real scheduler, on a clock that moves only when a test says so. Time slices and throttled
 * commits then fall the same way on any machine, and nobody waits for them.
 *
 * React DOM keeps the timer functions that it finds when it loads, so this has to load before it.
 */
import { vi } from 'vitest';

let spent = 0;
let tasks = 0;
/** Whether a timer may be due although no time has passed. Vitest would scan them all to find out. */
let isTimerDue = false;

vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'], now: 10_000 });
performance.now = () => Date.now() + spent;

const { setImmediate, setTimeout: setTimer } = globalThis;
globalThis.setTimeout = (work, ms, ...args) => {
  isTimerDue ||= !(ms >= 1);
  return setTimer(work, ms, ...args);
};
globalThis.setImmediate = (task, ...args) => {
  tasks++;
  return setImmediate(() => {
    tasks--;
    task(...args);
  });
};

/** Stands for synchronous work. The timers that it delays fire after this turn of the event loop. */
export function spend(ms) {
  spent += ms;
}

/** Lets the event loop turn once, which is one time slice of React's. */
export async function turn() {
  await new Promise((resolve) => setImmediate(resolve));
  if (!spent && !isTimerDue) return;
  const ms = spent;
  spent = 0;
  isTimerDue = false;
  vi.advanceTimersByTime(ms);
}

/** Waits until React has nothing to do but wait. */
export async function idle() {
  for (let turns = 0, quiet = 0; quiet < 2; quiet = tasks ? 0 : quiet + 1) {
    if (++turns > 2000) throw new Error('React does not come to rest');
    await turn();
  }
}

/** Moves the clock on, and stops at each timer for `run` to see its consequences through. */
export async function advance(ms, run, until = () => false) {
  let arrived = false;
  const end = setTimeout(() => (arrived = true), ms);
  while (!arrived && !until()) await run(() => vi.advanceTimersToNextTimer());
  clearTimeout(end);
}
