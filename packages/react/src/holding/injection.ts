import type { Seam } from '@ninelives/api';
import { development } from '../development/index.js';
import type { Wait } from '../waiting/wait.js';
import type { Request, Signature } from '../requests/request.js';
import { openLifetime, type ScreenLifetime } from './lifetime.js';
import { isPromise } from '../basics/promises.js';
import { duringRender, outsideRender } from '../basics/rendering.js';

/** What an injection needs of a claim. */
interface Claimant {
  readonly isCommitted: boolean;
  startTimer(): void;
  resumeTimer(): void;
  injectAgain(inTransition: boolean): void;
  release(): void;
}

/** A request that has been run, and the lifetime that holds what it read. It ends with its last claim. */
export class Injection implements Seam.Follower {
  readonly signature: Signature;
  readonly lifetime: ScreenLifetime;
  readonly claims = new Set<Claimant>();
  result: unknown;
  /** Its promise has not settled. */
  isPending = false;
  /** What renders suspend on, if it is a load. It is dropped at the first commit. */
  wait: Wait | undefined;
  isStale = false;
  hasCommitted = false;

  /** Runs `request`. If that throws, nothing is left of it. */
  constructor(signature: Signature, request: Request) {
    this.signature = signature;
    const name = development?.nameOf(signature, request) ?? request.name;
    const lifetime = (this.lifetime = openLifetime(signature.registry, name, request.scope));
    development?.labelLifetime(this);
    lifetime.seam().follower = this;
    lifetime.seam().onDispose(() => this.noteEnd());
    duringRender(() => {
      try {
        this.result = request.run(lifetime);
      } catch (error) {
        void lifetime.dispose();
        throw error;
      }
    });
  }

  /** Whether it may be given to a render that does not have it yet. */
  get isFresh(): boolean {
    return !this.isStale && !this.lifetime.ended;
  }

  /** From now on, the renders that have not committed have `abandonAfter` to do so. */
  settle(): void {
    this.isPending = false;
    this.wait?.finish();
    for (const claim of this.claims) claim.startTimer();
  }

  noteCommit(): void {
    this.hasCommitted = true;
    this.wait = undefined;
  }

  /** A render that still waits for it comes back, and starts over. */
  end(): void {
    this.wait?.finish();
    void this.lifetime.dispose();
  }

  noteStale(isRefresh: boolean): void {
    this.isStale = true;
    outsideRender(() => {
      this.wait?.wake();
      for (const claim of this.claims) if (claim.isCommitted) claim.injectAgain(isRefresh);
    });
  }

  private noteEnd(): void {
    this.wait?.stopWaking();
    for (const claim of this.claims) claim.release();
  }
}

/** Gives a hook an injection of its own: the one from its last render, if that will do. */
export function injectOwn(signature: Signature, request: Request, last?: Injection): Injection {
  if (last) return last;
  const injection = new Injection(signature, request);
  if (isPromise(injection.result)) {
    // The screen may give it to `use`, and then does not render again until it has settled.
    injection.isPending = true;
    const settle = () => {
      development?.actTurnsOf(signature.registry).noteWake();
      injection.settle();
    };
    injection.result.then(settle, settle);
  }
  return injection;
}
