import type { Seam } from '@ninelives/api';
import { clockOf, soon, type Cancel } from '../basics/clock.js';
import { titleOf, type Signature } from '../requests/request.js';

/** The most that is left of a pause once there has been another refresh. */
const HURRIED_MS = 1000;

/** Tries again what a screen could not load anew after a refresh, as core does for a shared dep. */
export class Reload {
  private failures = 0;
  private timers: Cancel[] = [];

  /** @param kept - The lifetime of what the screen shows meanwhile. */
  constructor(
    private readonly signature: Signature,
    private readonly kept: Seam.AnyLifetime,
    private readonly retry: () => void,
  ) {}

  /** @param failed - The lifetime that it failed in. A refresh of what that lacks ends the pause. */
  noteFailure(error: unknown, failed: Seam.AnyLifetime | undefined): void {
    const { registry } = this.kept;
    const { failedReads, guards } = registry.tree;
    const lacking = failed && failedReads?.get(failed);
    if (lacking) failedReads!.set(this.kept, lacking);
    // React may be rendering, and `onError` may update it.
    soon(() => registry.report(error, { path: () => [titleOf(this.signature)] }));
    this.stop();
    this.retryWithin(guards!.pauseAfter(++this.failures));
  }

  tryNow(): void {
    if (this.timers.length === 0) return;
    this.stop();
    this.retry();
  }

  hurry(): void {
    if (this.timers.length === 1) this.retryWithin(HURRIED_MS);
  }

  stop(): void {
    for (const cancel of this.timers.splice(0)) cancel();
  }

  private retryWithin(delay: number): void {
    this.timers.push(clockOf(this.signature.registry).after(delay, () => this.tryNow()));
  }
}
