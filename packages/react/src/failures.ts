/*
 * A rejection has to stay until an error boundary has committed it, since React renders a failed
 * tree again before it believes the error, and a new request each time would never end. It has to
 * be gone by the time that the boundary is reset. React announces neither moment.
 *
 * So the provider renders a probe that suspends once. React retries it together with the screen or
 * after it, and when the probe commits, so has the boundary.
 */
import { createElement, lazy, Suspense, useEffect } from 'react';
import type { Host } from './host.js';
import { restartTimer, type Timed } from './timer.js';

export interface Failure extends Timed {
  readonly error: unknown;
  thrown?: boolean;
  /** Its probe committed before any screen had come to throw it. */
  missed?: boolean;
  /** Has no probe, and is forgotten this many milliseconds after it was last thrown. */
  readonly linger: number | undefined;
}

/** Throws the failure of the last load for `key`, while it is remembered. */
export function throwIfFailed(host: Host, key: unknown): void {
  const failure = host.memory.failures.get(key);
  if (!failure || failure.missed) return;
  failure.thrown = true;
  if (failure.linger) forgetAfter(host, key, failure, failure.linger);
  throw failure.error;
}

/** Gives the promise to suspend on. If `load` fails, `throwIfFailed` tells the retry. */
export function watchLoad(host: Host, key: unknown, load: Promise<unknown>): Promise<unknown> {
  return load.catch((error: unknown) => remember(host, key, error));
}

function remember(host: Host, key: unknown, error: unknown): void {
  const { failures } = host.memory;
  const last = failures.get(key);
  if (last && !last.missed) return;
  // A probe needs a committed provider, and overtakes the idle renders of hidden or hydrating trees.
  const failure = { error, linger: host.show ? last && 500 : 50 };
  failures.set(key, failure);
  forgetAfter(host, key, failure, host.abandonAfter);
  if (failure.linger) return;

  const probed = [...failures].filter(([, { linger }]) => !linger);
  const forgetProbed = () => {
    for (const [key, failure] of probed) {
      if (failure.thrown) forget(host, key, failure);
      else failure.missed = true;
    }
  };
  const Probe = () => void useEffect(forgetProbed, []);
  host.show!(createElement(Suspense, null, createElement(lazy(async () => ({ default: Probe })))));
}

export function forget({ memory }: Host, key: unknown, failure: Failure): void {
  clearTimeout(failure.timer);
  if (memory.failures.get(key) === failure) memory.failures.delete(key);
}

function forgetAfter(host: Host, key: unknown, failure: Failure, delay: number): void {
  restartTimer(failure, delay, () => forget(host, key, failure));
}
