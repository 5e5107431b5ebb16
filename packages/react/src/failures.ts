/*
 * A rejection has to stay until an error boundary has committed it, since React renders a failed
 * tree again before it believes the error, and a new request each time would never end. It has to
 * be gone by the time that the boundary is reset. React announces neither moment.
 *
 * So the provider renders a probe that suspends once. React retries it together with the screen or
 * after it, and when the probe commits, so has the boundary, as a rule. The exceptions (a hidden
 * tree, a sibling that holds the commit back) would ask again without end. So from the fourth
 * failure in a row on, and where no provider has committed, a timer does the forgetting.
 *
 * One of our own loads may be what holds the commit back, and the retry after it needs the failure.
 * Yet that load may be slow, and unrelated. So once React has come to rest the failures are shelved,
 * which lets a reset through, and they return when a load settles.
 */
import * as React from 'react';
import type { Host } from './host.js';
import { restartTimer, type Timed } from './timer.js';

/** Keys the probes. React 18 does not retry a boundary that suspends again in step with the screen's. */
let shown = 0;

/** The reasons that loads have failed with: by request, or for a chunk by injector. */
export interface Failures extends Map<unknown, unknown>, Timed {
  /** A render has suspended since the last load settled, and may be holding back a boundary. */
  waiting?: boolean;
  /** They are put aside while a slow load is waited for. */
  shelved?: boolean;
  /** How many times in a row a probe has done the forgetting. */
  probed?: number;
}

/** Throws the failure of the last load for `key`, while it is remembered. */
export const throwIfFailed = (host: Host, key: unknown): void => {
  const failures = host.failures;
  if (failures.shelved || !failures.has(key)) return;
  if (!host.show || failures.probed! > 2)
    restartTimer(failures, host.show ? 500 : 50, () => forget(failures, 0));
  throw failures.get(key);
};

/** Gives the promise to suspend on. If `load` fails, `throwIfFailed` tells the retry. */
export const watchLoad = async (
  host: Host,
  key: unknown,
  load: Promise<unknown>,
): Promise<void> => {
  const { failures } = host;
  failures.waiting = true;
  failures.delete(key);
  try {
    await load;
    failures.probed = 0;
  } catch (reason) {
    failures.set(key, reason);
  }
  failures.waiting = failures.shelved = false;

  const probed = failures.probed ?? 0;
  if (!failures.size || probed > 2) return;
  const Probe = () => React.useEffect(() => forget(failures, probed + 1), []);
  const suspendsOnce = React.lazy(async () => ({ default: Probe as React.FC }));
  host.show?.(
    React.createElement(React.Suspense, { key: ++shown }, React.createElement(suspendsOnce)),
  );
};

const forget = (failures: Failures, probed: number): void => {
  if (failures.waiting) {
    restartTimer(failures, 500, () => (failures.shelved = failures.waiting));
  } else {
    failures.probed = probed;
    failures.clear();
  }
};
