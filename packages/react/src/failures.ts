/*
 * A rejection has to stay until an error boundary has committed it, since React renders a failed
 * tree again before it believes the error, and a new request each time would never end. It has to
 * be gone by the time that the boundary is reset. React announces neither moment.
 *
 * So the provider renders a probe that suspends once. React retries it together with the screen or
 * after it, and when the probe commits, so has the boundary.
 */
import * as React from 'react';
import type { Host } from './host.js';
import { restartTimer, type Timed } from './timer.js';

export interface Failure extends Timed {
  readonly reason: unknown;
  thrown?: boolean;
  /** Its probe committed before any screen had come to throw it. */
  missed?: boolean;
  /** In place of a probe: it is forgotten this many milliseconds after it was last thrown. */
  readonly linger: number | undefined;
}

/** Throws the failure of the last load for `key`, while it is remembered. */
export function throwIfFailed({ failures }: Host, key: unknown): void {
  const failure = failures.get(key);
  if (!failure || failure.missed) return;
  failure.thrown = true;
  if (failure.linger) restartTimer(failure, failure.linger, () => failures.delete(key));
  throw failure.reason;
}

/** Gives the promise to suspend on. If `load` fails, `throwIfFailed` tells the retry. */
export function watchLoad(host: Host, key: unknown, load: Promise<unknown>): Promise<unknown> {
  return load.catch((reason: unknown) => {
    const { failures, show } = host;
    const last = failures.get(key);
    if (last && !last.missed) return;
    // A probe needs a committed provider, and overtakes the idle renders of a hidden or hydrating tree.
    failures.set(key, { reason, linger: show ? last && 500 : 50 });

    const Probe = () =>
      void React.useEffect(() => {
        for (const [key, failure] of failures) {
          if (failure.linger) continue;
          if (failure.thrown) failures.delete(key);
          else failure.missed = true;
        }
      }, []);
    const suspendsOnce = React.lazy(async () => ({ default: Probe }));
    show?.(React.createElement(React.Suspense, null, React.createElement(suspendsOnce)));
  });
}
