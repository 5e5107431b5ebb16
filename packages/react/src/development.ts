// Labels and warnings. In a production bundle each export is empty, and the rest is dropped. The
// catches are for a browser with no bundler, which has no `process` and counts as production.
import type { Call } from './call.js';
import type { Host } from './host.js';
import type { Injection } from './injection.js';
import { addLabel, describe, shareLabel } from './labels.js';
import type { SharedInjection } from './loads.js';
import { noteLoad, noteRender } from './unstable-arguments.js';
import type { Slot } from './use-injection.js';

export function nameFor(call: Call): string | undefined {
  try {
    if (process.env.NODE_ENV !== 'production') return describe(call);
  } catch {
    // See above.
  }
}

export function label(injection: Injection): void {
  try {
    if (process.env.NODE_ENV !== 'production') addLabel(injection);
  } catch {
    // See above.
  }
}

export function labelShared(shared: SharedInjection, caller: Injection): void {
  try {
    if (process.env.NODE_ENV !== 'production') shareLabel(shared, caller);
  } catch {
    // See above.
  }
}

export function watchRender(slot: Slot, call: Call, host: Host): void {
  try {
    if (process.env.NODE_ENV !== 'production') noteRender(slot, call, host);
  } catch {
    // See above.
  }
}

export function watchLoads(host: Host, call: Call, key: unknown): void {
  try {
    if (process.env.NODE_ENV !== 'production') noteLoad(host, call, key);
  } catch {
    // See above.
  }
}
