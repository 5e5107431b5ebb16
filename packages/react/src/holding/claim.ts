import { startTransition } from 'react';
import { soon, type Cancel } from '../basics/clock.js';
import { development } from '../development/index.js';
import type { Host } from './host.js';
import type { Request } from '../requests/request.js';
import { expireAfter } from '../waiting/expiry.js';
import { now, type Attempt } from './attempts.js';
import type { Injection } from './injection.js';
import type { Mountable } from './use-mount.js';

/** One hook's hold on an injection. It is an attempt at first, and passes to the effects at commit. */
export class Claim implements Attempt, Mountable {
  readonly id = now();
  readonly injection: Injection;
  isCommitted = false;
  isReleased = false;
  effects = 0;
  private readonly owner: Owner;
  /** Where it was last rendered, for as long as it is an attempt. */
  private host: Host | undefined;
  private cancelTimer: Cancel | undefined;

  constructor(injection: Injection, owner: Owner) {
    this.injection = injection;
    this.owner = owner;
    injection.claims.add(this);
    development?.noteScreenOf(this);
  }

  get key(): string {
    return this.injection.signature.key;
  }

  /** Select functions are new at each render, so they are told apart by what they have read. */
  isRetryOf({ injection: earlier }: Claim): boolean {
    const { signature, lifetime } = this.injection;
    if (signature.kind !== 'select' || earlier.isStale) return true;
    return lifetime.seam().holdsSameAs(earlier.lifetime.seam());
  }

  serves({ registry }: Host, request: Request): boolean {
    return !this.isReleased && this.injection.signature.matches(registry, request);
  }

  /** To be called at each render, until one commits. */
  attempt(host: Host): void {
    this.stopTimer();
    if (this.host?.attempts !== host.attempts) this.host?.attempts.noteRelease(this);
    this.host = host;
    host.attempts.noteRender(this, host);
  }

  /** Gives an attempt `abandonAfter` from now, unless it has to wait for a promise first. */
  startTimer(): void {
    if (this.injection.isPending) return;
    this.stopTimer();
    this.resumeTimer();
  }

  /** Gives an attempt that has no timer `abandonAfter` from now. */
  resumeTimer(): void {
    if (!this.host) return;
    const { registry, abandonAfter } = this.host;
    this.cancelTimer ??= expireAfter(registry, abandonAfter, () => this.release());
  }

  commit(): void {
    this.isCommitted = true;
    this.injection.noteCommit();
    this.owner.noteCommit(this);
    this.stopTimer();
    this.host?.attempts.noteCommit(this);
    this.host = undefined;
    // Something came between the render and its commit. An insertion effect may not update.
    if (this.isReleased || this.injection.isStale) soon(() => this.injectAgain(!this.isReleased));
  }

  /** In a transition, the screen keeps what it shows until the new value is there. */
  injectAgain(inTransition: boolean): void {
    const outdate = () => this.owner.outdate(this.id);
    if (inTransition) startTransition(outdate);
    else outdate();
  }

  release(): void {
    if (this.isReleased) return;
    this.isReleased = true;
    this.stopTimer();
    this.host?.attempts.noteRelease(this);
    this.host = undefined;
    this.injection.claims.delete(this);
    if (!this.injection.claims.size) this.injection.end();
  }

  private stopTimer(): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
  }
}

/** The hook that a claim belongs to. */
export interface Owner {
  noteCommit(claim: Claim): void;
  /** Renders the hook again, without the claim that has this id. */
  outdate(id: number): void;
}
