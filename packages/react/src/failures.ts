/*
 * A rejection has to stay until an error boundary has committed it, since React renders a failed
 * tree again before it believes the error, and a new request each time would never end. It has to
 * be gone by the time that the boundary is reset. React announces neither moment.
 *
 * So the provider renders a probe that suspends once. React retries it together with the screen or
 * after it, and when the probe commits, so has the boundary, as a rule. The exceptions (a hidden
 * tree, a sibling that holds the commit back) would ask again without end. So from the fourth
 * failure in a row on, and where no provider has committed, a timer does the forgetting.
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
  /** How many times in a row a probe has done the forgetting. */
  probed?: number;
}

/** Throws the failure of the last load for `key`, while it is remembered. */
export const throwIfFailed = ({ failures, show }: Host, key: unknown): void => {
  if (!failures.has(key)) return;
  if (!show || failures.probed! > 2)
    restartTimer(failures, show ? 500 : 50, () => forget(failures, 0));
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
  try {
    await load;
    failures.probed = 0;
  } catch (reason) {
    failures.set(key, reason);
  }
  failures.waiting = false;

  const probed = failures.probed ?? 0;
  if (!failures.size || probed > 2) return;
  const Probe = () => React.useEffect(() => forget(failures, probed + 1), []);
  const suspendsOnce = React.lazy(async () => ({ default: Probe as React.FC }));
  host.show?.(
    React.createElement(React.Suspense, { key: ++shown }, React.createElement(suspendsOnce)),
  );
};

const forget = (failures: Failures, probed: number): void => {
  if (failures.waiting) return;
  failures.probed = probed;
  failures.clear();
};
