import type { Seam } from '@ninelives/api';
import { afterRender, duringRender, outsideRender } from '../basics/rendering.js';
import { development } from '../development/index.js';
import type { Request, Signature } from '../requests/request.js';
import type { Wait } from '../waiting/wait.js';
import { openLifetime, type ScreenLifetime } from './lifetime.js';
import { Reload } from './reload.js';

/** What an injection needs of a claim. */
export interface Claimant {
  readonly isCommitted: boolean;
  readonly isUser: boolean;
  noteValue(): void;
  resumeTimer(): void;
  hurry(): void;
  injectAgain(inTransition: boolean): void;
  renew(): void;
  release(): void;
}

/** A request that has been run, and the lifetime that holds what it read. It ends with its last claim. */
export class Injection implements Seam.Follower {
  readonly lifetime: ScreenLifetime;
  readonly claims = new Set<Claimant>();
  result: unknown = undefined;
  /** Its promise has not settled. */
  isPending = false;
  /** What renders suspend on, if it is a load. It is dropped at the first commit. */
  wait: Wait | undefined = undefined;
  /** A refresh makes it stale. An invalidation makes it wrong as well. */
  isStale = false;
  isWrong = false;
  holdsEvicted = false;
  hasCommitted = false;
  /** Whether it has been rendered since it last committed. */
  isAttempted = false;
  /** What a mounted screen goes on showing until this commits, after a refresh. */
  replaces: Injection | undefined = undefined;
  /** Fulfilled when core has said whether a load that it has paused is to start over. */
  delay: Promise<void> | undefined = undefined;
  /** Called when it commits or ends. */
  onLeave: (() => void) | undefined = undefined;
  private isRunning = true;
  protected reload: Reload | undefined = undefined;

  /** Runs `request`. If that throws, nothing is left of it. */
  constructor(
    readonly signature: Signature,
    request: Request,
  ) {
    const name = development?.nameOf(signature, request) ?? request.name;
    const lifetime = (this.lifetime = openLifetime(signature.registry, name, request.scope));
    development?.labelLifetime(this);
    lifetime.seam().follower = this;
    lifetime.seam().onDispose(() => this.noteEnd());
    try {
      this.result = duringRender(request, lifetime);
    } catch (error) {
      void lifetime.dispose();
      throw error;
    }
    this.isRunning = false;
  }

  /** Whether it may be given to a render that does not have it yet. */
  get isFresh(): boolean {
    return !this.isStale && !this.lifetime.ended;
  }

  /** Whether it is no worse than old. */
  get isValid(): boolean {
    return !this.isWrong && !this.lifetime.ended;
  }

  /** Whether a render that has yet to commit is likely to come back for it, and may have it. */
  get isAwaited(): boolean {
    return this.isValid && [...this.claims].some((claim) => !claim.isCommitted && claim.isUser);
  }

  isUser(): boolean {
    for (const claim of this.claims) if (claim.isUser) return true;
    return this.claims.size === 0; // It is being made.
  }

  runningKey(): string | undefined {
    return this.isRunning ? this.signature.key : undefined;
  }

  /** Its promise is in flight. Core's guards see to it as they do to an async dep. */
  begin(promise: Promise<unknown>): void {
    const lifetime = this.lifetime.seam();
    this.isPending = true;
    lifetime.registry.tree.guards?.noteLoad(lifetime, this.signature.key, promise);
  }

  /** From now on, the renders that have not committed have `abandonAfter` to do so. */
  settle(): void {
    this.isPending = false;
    this.wait?.finish();
    for (const claim of this.claims) claim.noteValue();
  }

  noteCommit(): void {
    this.hasCommitted = true;
    this.isAttempted = false;
    this.wait = this.replaces = undefined;
    this.onLeave?.();
  }

  /** A render that still waits for it comes back, and starts over. */
  end(): void {
    this.wait?.finish();
    void this.lifetime.dispose();
  }

  /**
   * What was to replace it after a refresh has failed. Unless it is wrong by now, its screens keep it
   * and try again later. Returns whether they do.
   */
  outlast(error: unknown, failed?: Injection): boolean {
    if (!this.isStale || !this.isValid) return false;
    for (const claim of this.claims) claim.renew();
    this.reload ??= new Reload(this.signature, this.lifetime.seam(), () => this.moveOn(true));
    this.reload.noteFailure(error, failed?.lifetime.seam());
    return true;
  }

  noteStale(isRefresh: boolean): void {
    this.isStale = true;
    this.isWrong ||= !isRefresh;
    this.reload?.stop();
    if (isRefresh) return afterRender(() => this.moveOn(true));
    outsideRender(() => {
      this.wait?.wake();
      this.moveOn(false);
    });
  }

  noteNewer(): void {
    this.reload?.hurry();
  }

  noteDelay(): () => void {
    let resume!: () => void;
    this.delay = new Promise((resolve) => (resume = resolve));
    return resume;
  }

  noteHoldsEvicted(): void {
    if (this.holdsEvicted) return;
    this.holdsEvicted = true;
    for (const claim of this.claims) claim.hurry();
  }

  protected moveOn(inTransition: boolean): void {
    for (const claim of this.claims) if (claim.isCommitted) claim.injectAgain(inTransition);
  }

  private noteEnd(): void {
    this.wait?.stopWaking();
    this.reload?.stop();
    this.onLeave?.();
    for (const claim of this.claims) claim.release();
  }
}
