/*
 * A *watch* follows one request of `useInjectedState`, from the commit that shows it until new arguments
 * or an invalidation put another in its place. Each call of the method is a *lease*, and each state that
 * it gives the screen is a *view*. A lease that has been shown ends when no mounted view needs it.
 */
import type { Seam } from '@ninelives/api';
import { startTransition } from 'react';
import { soon, type Cancel } from '../basics/clock.js';
import { unloadedBy } from '../calls/call.js';
import { development } from '../development/index.js';
import type { Request, Signature } from '../requests/request.js';
import { Lease, type LeaseOwner } from './lease.js';
import { View, type Status, type ViewOwner } from './view.js';

/** The hook that a watch belongs to. */
export interface WatchOwner {
  readonly retry: () => void;
  show(view: View): void;
  noteCommit(watch: Watch, view: View): void;
  /** To be called before a watch lets go of all that it holds. */
  noteLeaving(watch: Watch): void;
}

export const LOADING: Status<never> = { status: 'loading', value: undefined, error: undefined };

export class Watch implements ViewOwner, LeaseOwner {
  readonly firstView: View;
  /** The last that it has given the screen. */
  view: View;
  private phase: 'unstarted' | 'running' | 'replaced' = 'unstarted';
  private readonly mounted = new Set<View>();
  private readonly leases = new Set<Lease>();
  private leaseCount = 0;
  /** The lease whose value it shows, and the one that it waits for. */
  private shown: Lease | undefined;
  private pending: Lease | undefined;
  /** What the last try to replace the shown lease threw. */
  private failure: { readonly error: unknown } | undefined;
  private unfollow: Cancel | undefined;

  constructor(
    private readonly owner: WatchOwner,
    readonly signature: Signature,
    private readonly request: Request,
    first: Status<never>,
  ) {
    this.view = this.firstView = this.viewOf(first);
    development?.noteScreenOf(this);
  }

  get isOver(): boolean {
    return this.phase === 'replaced' || !!this.shown?.isWrong;
  }

  start(): void {
    if (this.phase !== 'unstarted') return;
    this.phase = 'running';
    this.inject();
  }

  /** It gives the screen nothing more. What it holds stays until its views have gone. */
  stop(): void {
    this.phase = 'replaced';
    this.unfollow?.();
  }

  retry(): void {
    if (this.view.state.status === 'failed') this.inject();
    else this.shown?.endPauses();
  }

  /** Gives the screen a view, even of what it shows already. */
  show(status: Status<unknown>): void {
    this.view = this.viewOf(status);
    this.owner.show(this.view);
  }

  // What its views report.

  noteCommit(view: View): void {
    this.mounted.add(view);
    this.owner.noteCommit(this, view);
  }

  noteRelease(view: View): void {
    this.mounted.delete(view);
    if (this.mounted.size === 0) {
      this.stop();
      this.owner.noteLeaving(this);
    }
    const oldestInUse = Math.min(...Array.from(this.mounted, ({ lease }) => lease));
    for (const lease of this.leases) if (lease.number < oldestInUse) this.end(lease);
  }

  // What its leases report.

  noteOutdated(lease: Lease, isRefresh: boolean): void {
    if (lease !== this.shown) return this.update();
    if (!isRefresh) this.startOver();
    else if (!this.pending) this.inject();
  }

  keptFor(lease: Lease): ReturnType<LeaseOwner['keptFor']> {
    if (lease !== this.pending || !this.shown) return undefined;
    return { lifetime: this.shown.lifetime.seam(), letGo: () => this.startOver() };
  }

  update(): void {
    const { pending, shown } = this;
    if (this.phase !== 'running') return;
    if (shown?.isWrong) return this.startOver();
    if (pending?.isAsync && pending.isWrong) return this.inject();
    const outcome = pending?.outcome;
    if (!outcome) this.showStatus();
    else if ('value' in outcome) this.adopt(pending);
    else if (pending.isAsync && pending.isStale) this.inject();
    else this.fail(pending, outcome.error);
  }

  /** Makes the new lease before it ends the one in flight, so that what both use stays. */
  private inject(): void {
    if (this.phase !== 'running' || this.shown?.isWrong) return;
    const earlier = this.pending;
    this.unfollow?.();
    this.pending = undefined;
    try {
      this.pending = new Lease(this, ++this.leaseCount, this.signature, this.request);
    } catch (error) {
      return this.fail(undefined, error); // Its registry or scope has ended.
    } finally {
      if (earlier) this.end(earlier);
    }
    this.leases.add(this.pending);
    development?.labelAs(this, this.pending);
    this.update();
  }

  private adopt(lease: Lease): void {
    const isRefresh = this.shown !== undefined;
    this.shown = lease;
    this.pending = this.failure = undefined;
    if (isRefresh) startTransition(() => this.showStatus());
    else this.showStatus();
    // A refresh takes nothing from a load in flight, which is followed by another instead.
    if (lease.isStale) soon(() => this.shown === lease && this.noteOutdated(lease, true));
  }

  private fail(lease: Lease | undefined, error: unknown): void {
    const unloaded = unloadedBy(error);
    if (lease && unloaded) return this.awaitChunk(lease, this.signature.registry.load(unloaded));
    this.pending = undefined;
    if (this.shown?.outlast(error, lease)) {
      this.failure = { error };
      this.showStatus();
    } else {
      this.shown = undefined;
      if (lease) this.followFailedReads(lease.lifetime.seam());
      this.show({ status: 'failed', value: undefined, error });
    }
    if (lease) this.end(lease);
  }

  private awaitChunk(lease: Lease, chunk: Promise<void>): void {
    lease.outcome = undefined;
    this.showStatus();
    chunk.then(
      () => this.pending === lease && this.inject(),
      (error) => {
        lease.outcome = { error };
        this.update();
      },
    );
  }

  /** Core calls back before it has marked anything, so the next try waits for a microtask. */
  private followFailedReads(reader: Seam.AnyLifetime): void {
    const { failedReads } = reader.registry.tree;
    const { leaseCount } = this;
    const injectAgain = () => soon(() => this.leaseCount === leaseCount && this.inject());
    failedReads?.set(injectAgain, failedReads.get(reader) ?? []);
    this.unfollow = () => failedReads?.delete(injectAgain);
  }

  private startOver(): void {
    if (this.phase !== 'running') return;
    this.stop();
    this.owner.show(this.viewOf(LOADING)); // The render that this causes makes the next watch.
  }

  private showStatus(): void {
    const { state } = this.view;
    if (!this.shown && !this.pending) return;
    const status = this.shown ? statusOf(this.shown, this.failure) : LOADING;
    const isSame = status.status === state.status && status.error === state.error;
    if (!isSame || (this.shown && this.shown.number !== this.view.lease)) this.show(status);
  }

  private viewOf(status: Status<unknown>): View {
    const lease = (this.shown ?? this.pending)?.number ?? this.leaseCount + 1;
    return new View(this, { ...status, retry: this.owner.retry }, lease);
  }

  private end(lease: Lease): void {
    this.leases.delete(lease);
    lease.end();
  }
}

function statusOf(lease: Lease, failure: { readonly error: unknown } | undefined): Status<unknown> {
  const { value } = lease.outcome as { value: unknown };
  const { refreshes, isStale } = lease;
  if (!isStale && refreshes.length === 0) return { status: 'ready', value, error: undefined };
  const { error } = failure ?? refreshes.find(({ failures }) => failures > 0) ?? {};
  return { status: 'refreshing', value, error };
}
