import type { Recipe } from '../deps/instance.js';
import { tick } from '../graph/vertex.js';
import { afterRead } from '../lifetimes/after-read.js';

/** A call of `refresh`, as it spreads to what was built from its target. Waves that meet go on as one. */
export class Wave {
  /** The deps whose successors have taken over on its way. */
  readonly causes = new Set<Recipe>();
  /** The ticks of the first and the last of its calls. */
  firstCall = tick();
  lastCall = this.firstCall;

  add({ causes, firstCall, lastCall }: Wave): void {
    for (const cause of causes) this.causes.add(cause);
    this.firstCall = Math.min(this.firstCall, firstCall);
    this.lastCall = Math.max(this.lastCall, lastCall);
  }
}

/** One build of a successor, as those who asked for it see it. */
export class Round extends Wave {
  override lastCall = 0;
  /** The tick at which another refresh first set it off. That makes it a *turn*. */
  setOffAt: number | undefined;
  /** The turn that it waits for. */
  follows: Round | undefined;
  readonly promise: Promise<unknown>;
  resolve!: (outcome?: Promise<unknown>) => void;
  reject!: (error: unknown) => void;
  private followers: Set<() => void> | undefined;

  constructor() {
    super();
    this.promise = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
    this.promise.catch(() => {}); // A retry has nobody waiting for it.
  }

  /** Calls back when its build has taken over, failed or been called off, once for each function. */
  onEnd(follower: () => void): void {
    (this.followers ??= new Set()).add(follower);
  }

  end(): void {
    this.followers?.forEach(afterRead);
    this.followers = this.follows = undefined;
  }
}
