/*
 * A rejection has to stay until an error boundary has committed it, since React renders a failed
 * tree again before it believes the error, and a new request each time would never end. It has to
 * be gone by the time that the boundary is reset. React announces neither moment.
 *
 * So the provider renders a probe that suspends once. React retries it together with the screen or
 * after it, and when the probe commits, so has the boundary. Where there is no provider to render
 * it, or the screen is hidden and renders last of all, a timer does the forgetting.
 */
import * as React from 'react';
import type { Host } from './host.js';
import { restartTimer, type Timed } from './timer.js';

/** Keys the probes. React 18 does not retry a boundary that suspends again in step with the screen's. */
let probes = 0;

interface Failure {
  readonly reason: unknown;
  thrown?: boolean;
  /** No probe can be relied on: there is none, or the last one came before the screen did. */
  readonly timed: boolean;
}

/** By request, or for a chunk by injector. An empty entry is one that was forgotten unthrown. */
export interface Failures extends Map<unknown, Failure | undefined>, Timed {
  /** A render has suspended since the last load settled, and may be holding back a boundary. */
  waiting?: boolean;
}

/** Throws the failure of the last load for `key`, while it is remembered. */
export function throwIfFailed({ failures, show }: Host, key: unknown): void {
  const failure = failures.get(key);
  if (!failure) return;
  failure.thrown = true;
  if (failure.timed)
    restartTimer(failures, show ? 500 : 50, () => failures.waiting || failures.clear());
  throw failure.reason;
}

/** Gives the promise to suspend on. If `load` fails, `throwIfFailed` tells the retry. */
export async function watchLoad(host: Host, key: unknown, load: Promise<unknown>): Promise<void> {
  const { failures } = host;
  failures.waiting = true;
  try {
    await load;
  } catch (reason) {
    if (!failures.get(key)) failures.set(key, { reason, timed: failures.has(key) || !host.show });
  }
  failures.waiting = false;

  const Probe = () =>
    void React.useEffect(() => {
      if (failures.waiting) return;
      for (const [key, failure] of failures) {
        if (failure?.thrown) failures.delete(key);
        else if (!failure?.timed) failures.set(key, undefined);
      }
    }, []);
  if ([...failures.values()].some(Boolean)) {
    const suspendsOnce = React.lazy(async () => ({ default: Probe }));
    host.show?.(
      React.createElement(React.Suspense, { key: ++probes }, React.createElement(suspendsOnce)),
    );
  }
}
