import { startTransition } from 'react';
import { soon } from '../basics/clock.js';
import { development } from '../development/index.js';
import type { Request } from '../requests/request.js';
import { Deadline, TURN_MS } from '../waiting/expiry.js';
import { deadlineIn, now, type Attempt } from './attempts.js';
import type { Host } from './host.js';
import type { Claimant, Injection } from './injection.js';
import type { Mountable } from './use-mount.js';

/** How long React has to come back for an attempt, once there is reason to think that it won't. */
const COMEBACK_MS = 1000;

/**
 * How likely an attempt is to commit:
 *
 * - `waiting`: it was rendered before its value came, and React has yet to come back for that.
 * - `served`: it had its value at once, in a mount that may have suspended on something else.
 * - `wanted`: React has come back for its value, or its hook is mounted and will say if it moves on.
 * - `doubted`: its hook has rendered what it shows again, as it does beside a live transition too.
 * - `overtaken`: its hook has rendered or committed another.
 */
type Standing = 'waiting' | 'served' | 'wanted' | 'doubted' | 'overtaken';

/** One hook's hold on an injection. It is an attempt at first, and passes to the effects at commit. */
export class Claim implements Attempt, Claimant, Mountable {
  /** Its hook renders with it until that has been told to outdate this number. */
  id = now();
  isCommitted = false;
  isReleased = false;
  effects = 0;
  host: Host | undefined = undefined;
  root: object | undefined = undefined;
  seenAt = 0;
  private standing: Standing = 'waiting';
  private deadline: Deadline | undefined = undefined;

  constructor(
    readonly injection: Injection,
    private readonly owner: Owner,
  ) {
    injection.claims.add(this);
    development?.noteScreenOf(this);
  }

  get key(): string {
    return this.injection.signature.key;
  }

  /** Whether a screen shows its value, or is likely to. */
  get isUser(): boolean {
    const { standing, deadline } = this;
    if (this.isCommitted || standing === 'wanted') return true;
    if (standing === 'overtaken') return false;
    const waited = deadline ? performance.now() - deadline.startedAt : 0;
    if (standing === 'doubted') return waited < TURN_MS;
    return this.injection.isPending || waited < COMEBACK_MS;
  }

  /** Whether its hook may render with it again. A refresh takes nothing from a live render. */
  get isReusable(): boolean {
    const { injection } = this;
    if (this.isReleased || !injection.isValid) return false;
    return !injection.isStale || this.standing === 'doubted' || this.isUser;
  }

  /** Select functions are new at each render, so they are told apart by what they have read. */
  isRetryOf({ injection: earlier }: Claim): boolean {
    const { signature, lifetime } = this.injection;
    if (signature.kind !== 'select' || earlier.isStale) return true;
    return lifetime.seam().holdsSameAs(earlier.lifetime.seam());
  }

  isFor({ registry }: Host, request: Request): boolean {
    return this.injection.signature.matches(registry, request);
  }

  /** To be called at each render, until one commits. */
  attempt(host: Host, isMounted: boolean): void {
    const { injection } = this;
    this.stopTimer();
    if (injection.isPending) this.standing = 'waiting';
    else this.standing = isMounted || injection.isAttempted ? 'wanted' : 'served';
    injection.isAttempted = true;
    if (this.host?.attempts !== host.attempts) this.host?.attempts.noteRelease(this);
    this.host = host;
    host.attempts.noteRender(this);
    if (injection.holdsEvicted) this.hurry();
  }

  doubt(): void {
    if (!this.isPassed) this.pass('doubted');
  }

  overtake(): void {
    if (this.isPassed) this.standing = 'overtaken';
    else this.pass('overtaken');
  }

  /** Its value has come, so an attempt has its time from now. */
  noteValue(): void {
    if (!this.host || this.injection.holdsEvicted) return;
    if (!this.isPassed) this.host.attempts.time(this);
    else if (!this.deadline) this.hurry();
  }

  startTimer(deadline: Deadline): void {
    const { isPending, holdsEvicted, signature, lifetime } = this.injection;
    if (isPending || holdsEvicted || this.isPassed) return;
    this.setDeadline(deadline);
    // Its retry would be given this very load. Waking React shows in time whether there will be one.
    const mayBeRefreshed = signature.kind === 'load' && lifetime.seam().registry.tree.refresh;
    if (this.standing === 'served' && mayBeRefreshed) deadline.wakeAfter(COMEBACK_MS / 2);
  }

  /** Gives an attempt that has no timer `abandonAfter` from now. */
  resumeTimer(): void {
    if (this.host && !this.deadline) this.setDeadline(deadlineIn(this.host));
  }

  /** Leaves an attempt only the time that React needs to come back for it. */
  hurry(): void {
    if (!this.host) return;
    const { registry, abandonAfter } = this.host;
    const delay = Math.min(abandonAfter, COMEBACK_MS);
    const deadline = new Deadline(registry, delay);
    this.setDeadline(deadline);
    deadline.wakeAfter(delay / 2);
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

  /** Takes `injectAgain` back. */
  renew(): void {
    this.id = now();
  }

  release(): void {
    if (this.isReleased) return;
    this.isReleased = true;
    this.stopTimer();
    this.host?.attempts.noteRelease(this);
    this.host = undefined;
    this.owner.noteRelease(this);
    this.injection.claims.delete(this);
    if (!this.injection.claims.size) this.injection.end();
  }

  private get isPassed(): boolean {
    return this.standing === 'doubted' || this.standing === 'overtaken';
  }

  private pass(standing: Standing): void {
    const { isPending, wait, holdsEvicted } = this.injection;
    this.standing = standing;
    // React can't be woken while `use` waits for the screen's own promise, so that stays until it settles.
    if (!holdsEvicted && (!isPending || wait)) this.hurry();
  }

  private setDeadline(deadline: Deadline): void {
    if (deadline === this.deadline) return;
    this.stopTimer();
    this.deadline = deadline;
    deadline.add(this);
  }

  private stopTimer(): void {
    this.deadline?.delete(this);
    this.deadline = undefined;
  }
}

/** The hook that a claim belongs to. */
export interface Owner {
  noteCommit(claim: Claim): void;
  noteRelease(claim: Claim): void;
  /** Renders the hook again, without the claim that has this id. */
  outdate(id: number): void;
}
