import type { Seam } from '@ninelives/api';
import { isThenable } from '../basics/promises.js';
import { afterRender } from '../basics/rendering.js';
import { Injection } from '../holding/injection.js';
import type { Request, Signature } from '../requests/request.js';

export interface LeaseOwner {
  /** Something may have changed for one of its leases. */
  update(): void;
  /** A lease has been invalidated, or its old value is due to be loaded anew. */
  noteOutdated(lease: Lease, isRefresh: boolean): void;
  keptFor(lease: Lease): ReturnType<NonNullable<Seam.Follower['keptMeanwhile']>>;
}

/** What a method has given or thrown. */
type Outcome = { readonly value: unknown } | { readonly error: unknown };

/** One call of the method for `useInjectedState`. It needs no claims, since no render makes it. */
export class Lease extends Injection {
  /** Undefined while it is loading. */
  outcome: Outcome | undefined;
  /** Whether it had to wait for that. */
  isAsync = false;

  constructor(
    private readonly owner: LeaseOwner,
    readonly number: number,
    signature: Signature,
    request: Request,
  ) {
    // It lasts beyond a throw, for the sake of what core knows of the reads that failed in it.
    super(signature, { ...request, run: (lifetime) => outcomeOf(() => request.run(lifetime)) });
    this.lifetime.seam().registry.tree.showsProgress = true;
    const outcome = this.result as Outcome;
    if ('value' in outcome && isAwaitable(outcome.value)) this.follow(outcome.value);
    else this.outcome = outcome;
  }

  /** The refreshes of what it holds. */
  get refreshes(): Seam.Refresh[] {
    const lifetime = this.lifetime.seam();
    return lifetime.registry.tree.progressUnder?.(lifetime) ?? [];
  }

  endPauses(): void {
    this.reload?.tryNow();
    for (const refresh of this.refreshes) refresh.tryNow();
  }

  noteProgress(): void {
    afterRender(() => this.owner.update());
  }

  keptMeanwhile(): ReturnType<LeaseOwner['keptFor']> {
    return this.owner.keptFor(this);
  }

  protected override moveOn(isRefresh: boolean): void {
    this.owner.noteOutdated(this, isRefresh);
  }

  private follow(promise: PromiseLike<unknown>): void {
    const { status, value } = promise as Seam.MarkedPromise;
    if (status === 'fulfilled') return void (this.outcome = { value });
    const settle = (outcome: Outcome) => {
      this.outcome = outcome;
      this.owner.update();
    };
    const result = Promise.resolve(promise);
    this.isAsync = true;
    this.begin(result);
    result.then(
      // It may be wrong, and is then never shown.
      (value) => (this.delay ? void this.delay.then(() => settle({ value })) : settle({ value })),
      (error) => settle({ error }),
    );
  }
}

function outcomeOf(work: () => unknown): Outcome {
  try {
    return { value: work() };
  } catch (error) {
    return { error };
  }
}

/** A strict proxy refuses the question, and is a value all the same. */
function isAwaitable(value: unknown): value is PromiseLike<unknown> {
  const answer = outcomeOf(() => isThenable(value));
  return 'value' in answer && answer.value === true;
}
