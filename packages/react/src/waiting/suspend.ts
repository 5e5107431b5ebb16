/*
 * There are two ways to suspend, and each has a trap. React 19 renders in a busy loop while two
 * boundaries wait for thrown promises, as it takes turns between their retries. `use` has no such
 * loop, but under a synchronous `act`, as in Testing Library's `render`, React never resumes after
 * it. So this calls `use` outside `act`. Inside, it throws, and interrupts the loop if there is one.
 */
import * as React from 'react';
import { isUnderAct } from '../basics/rendering.js';
import type { Wait, Waiter, WakeUp } from './wait.js';

/** React 19's `use`, which unlike a hook may be called conditionally. */
const { use: read } = React as { use?: (thenable: PromiseLike<void>) => void };

/** A thenable that `use` reads without suspending. */
const READY = { status: 'fulfilled', then() {} } as unknown as WakeUp;

/** Makes React retry at once. It then renders all waiting boundaries together, which ends the loop. */
const retryAtOnce = () => ({ then: (retry: () => void) => retry() });

/** Has React render from scratch, if it may be replaying a render that gave `promise` to `use`. */
export function restartReplay(promise: Promise<unknown>): void {
  if (read && 'status' in promise) throw retryAtOnce();
}

/** Whether `wakeUp` has just been thrown for the 16th, 32nd, 64th… time. A long list soon stops counting. */
function mayBeSpinning(wakeUp: WakeUp): boolean {
  wakeUp.throws++;
  return wakeUp.throws >= 16 && Number.isInteger(Math.log2(wakeUp.throws));
}

/**
 * Suspends on `wait`, unless there is none or it has finished. To be called after the other hooks,
 * whether or not there is something to wait for.
 *
 * @param awaited - What this hook has given to `use` since it last committed. If a promise is
 * fulfilled quickly, React replays the render, and expects the same calls of `use` again.
 */
export function suspendOn(wait: Wait | undefined, waiter: Waiter, awaited: WakeUp[]): void {
  const wakeUp = wait && !wait.isFinished ? wait.nextWakeUp(waiter) : undefined;
  if (read) {
    if (awaited.at(-1)?.status === 'pending') awaited.pop(); // This is no replay, then.
    if (wakeUp && !isUnderAct()) {
      awaited.push(wakeUp);
      wait!.wasGivenToUse = true;
    }
    for (const each of awaited) read(each);
    // A screen that suspended through `use` has to call it when it finishes, too.
    if (!wakeUp && !awaited.length && (!isUnderAct() || wait?.wasGivenToUse)) read(READY);
    if (wakeUp && isUnderAct() && mayBeSpinning(wakeUp)) throw retryAtOnce();
  }
  if (wakeUp) throw wakeUp;
}
