/*
 * A rejection has to stay until an error boundary has committed it, since React renders a failed
 * tree again before it believes the error, and a new request each time would never end. It has to
 * be gone by the time that the boundary is reset. React announces neither moment.
 *
 * So the provider renders a probe (see probe.ts). When that commits, so has the boundary, as a rule,
 * and the failure is dismissed. In two cases it lingers instead, until renders stop asking for it:
 *
 * - A render has suspended since. That may be what holds the boundary back, and the retry after it
 *   will need the failure. Waking React shows whether it is so, as the failure is then thrown again.
 *   Once nothing is waited for any more, a new probe has the last word.
 * - The request has failed several times in a row. Perhaps the probe is wrong here (a hidden tree,
 *   a sibling suspended on something else), and each dismissal only causes the next request.
 *
 * A transition may throw before the probe has been rendered at all. The probe then suspends in the
 * commit that shows the error, and React holds its retry back. So that commit counts in its place.
 */
import type { Registry, Seam } from '@ninelives/api';
import { clockOf, soon, type Cancel } from '../basics/clock.js';
import { perRegistry } from '../basics/per-registry.js';
import { expireAfter } from './expiry.js';
import { suspensionsOf, wakeAll } from './wait.js';

/** How many failures in a row the probe is trusted with. */
const TRUSTED = 3;
/** A failure lingers for this many ticks after it was last thrown. React gets a turn between any two. */
const TICKS = 3;
const TICK_MS = 160;
/** Stands in for the probe under a provider that has not committed, from the throw on. */
const NO_PROBE_MS = 50;
/** The longest that a failure is remembered while nothing happens to it. */
const MEMORY_MS = 30_000;

interface Failure {
  readonly key: string;
  readonly reason: unknown;
  /** How many times in a row the request has failed. */
  readonly streak: number;
  /** How many renders had suspended when it failed, or when React last came to rest. */
  suspensions: number;
  /** One that is dismissed is not thrown, and is only remembered for its `streak`. */
  state: 'unprobed' | 'probed' | 'lingering' | 'dismissed';
  wasThrown: boolean;
  probedIn?: object;
  cancelTimer?: Cancel;
  unfollow?: Cancel;
}

/** Renders a probe in place of the last one, and calls back when it has committed. */
type ShowProbe = (onCommit: () => void) => void;

/** The failed loads and chunks of one registry, by the key of their request. */
class Failures {
  private readonly registry: Registry;
  private readonly all = new Map<string, Failure>();
  private readonly probes = new Map<object, ShowProbe>();
  /** For each root, the failures that its latest probe is to judge. */
  private readonly covered = new WeakMap<object, Failure[]>();
  /** What has been thrown since React last yielded. */
  private readonly justThrown = new Set<Failure>();

  constructor(registry: Registry) {
    this.registry = registry;
    // A wait may finish in an insertion effect, which may not show a probe.
    suspensionsOf(registry).onQuiet = () => soon(() => this.probeAgain());
  }

  throwIfFailed(key: string): void {
    const failure = this.recall(key);
    if (failure) throw failure.reason;
  }

  /** Whether a request has failed, and that is still its answer. */
  stands(key: string): boolean {
    return this.all.has(key) && this.all.get(key)!.state !== 'dismissed';
  }

  /** Gives a render the failure that it is to throw, if one stands. */
  recall(key: string): { readonly reason: unknown } | undefined {
    if (!this.stands(key)) return undefined;
    const failure = this.all.get(key)!;
    failure.wasThrown = true;
    if (this.justThrown.size === 0) soon(() => this.justThrown.clear());
    this.justThrown.add(failure);
    if (failure.state === 'lingering') this.linger(failure, TICKS);
    if (failure.state === 'unprobed') this.after(NO_PROBE_MS, failure, () => this.judge(failure));
    return failure;
  }

  /**
   * To be called as a request starts. Returns what to call if it fails, with the root that waits for it.
   *
   * @param reader - The lifetime that it is made in.
   */
  begin(
    key: string,
    reader?: Seam.AnyLifetime,
  ): (reason: unknown, root: object | undefined) => void {
    const streak = (this.all.get(key)?.streak ?? 0) + 1;
    this.forget(key);
    return (reason, root) => {
      const suspensions = suspensionsOf(this.registry).count;
      const failure: Failure = {
        key,
        reason,
        streak,
        suspensions,
        state: 'unprobed',
        wasThrown: false,
      };
      this.all.set(key, failure);
      if (reader) this.follow(failure, reader);
      if (root && this.probes.has(root)) this.probe(root, [failure]);
      else this.forgetLater(failure);
    };
  }

  /** Lets a committed provider show the probes of its root. Returns the way to stop. */
  connect(root: object, showProbe: ShowProbe): () => void {
    this.probes.set(root, showProbe);
    const early = [...this.all.values()].filter(({ state }) => state === 'unprobed');
    if (early.length || this.probedIn(root).length) this.probe(root, early);
    return () => {
      this.probes.delete(root);
      // Unless StrictMode is only pretending, a boundary above has the failure, or no screen is left.
      soon(() => {
        if (!this.probes.has(root)) this.judgeAll(this.probedIn(root));
      });
    };
  }

  /**
   * To be called as a provider renders, after its children. Returns what to call when that render
   * commits, which dismisses the failures that they threw in it.
   */
  noteRender(root: object): () => void {
    const thrown = [...this.justThrown].filter(
      (failure) => (failure.probedIn ?? root) === root && this.canTrustCommit(failure),
    );
    return () => {
      for (const failure of thrown.splice(0)) {
        if (this.all.get(failure.key) === failure) this.dismiss(failure);
      }
    };
  }

  /** If the dep that failed is invalidated or refreshed, its failure is no longer the answer. */
  private follow(failure: Failure, reader: Seam.AnyLifetime): void {
    const { failedReads } = reader.registry.tree;
    const dismiss = () => this.dismiss(failure);
    failedReads?.set(dismiss, failedReads.get(reader) ?? []);
    failure.unfollow = () => failedReads?.delete(dismiss);
  }

  private probe(root: object, failures: readonly Failure[]): void {
    for (const failure of failures) {
      failure.state = 'probed';
      failure.probedIn = root;
      this.forgetLater(failure);
    }
    const covered = this.probedIn(root);
    // A probe that is being replaced may still commit, too early to judge.
    this.covered.get(root)?.splice(0);
    this.covered.set(root, covered);
    this.probes.get(root)!(() => this.judgeAll(covered.splice(0)));
  }

  /** What may have held a boundary back is over, so the boundary commits with a new probe, or before it. */
  private probeAgain(): void {
    const { count, waits } = suspensionsOf(this.registry);
    if (waits.size) return;
    for (const root of this.probes.keys()) {
      const doubtful = [...this.all.values()].filter(
        ({ state, streak, suspensions, probedIn }) =>
          probedIn === root && state !== 'dismissed' && streak <= TRUSTED && suspensions < count,
      );
      for (const failure of doubtful) failure.suspensions = count;
      if (doubtful.length) this.probe(root, doubtful);
    }
  }

  private probedIn(root: object): Failure[] {
    return [...this.all.values()].filter(
      (each) => each.state === 'probed' && each.probedIn === root,
    );
  }

  private judgeAll(failures: readonly Failure[]): void {
    for (const failure of failures) {
      if (failure.state === 'probed' && this.all.get(failure.key) === failure) this.judge(failure);
    }
  }

  /** Decides on a failure that a boundary should have committed by now. */
  private judge(failure: Failure): void {
    if (this.canTrustCommit(failure)) return this.dismiss(failure);
    failure.state = 'lingering';
    // Where the probe comes too early, ticks might too. So those wait for the first throw.
    if (failure.streak <= TRUSTED || failure.wasThrown) this.linger(failure, TICKS);
  }

  /** Whether a commit that should have shown the failure may be taken to have done so. */
  private canTrustCommit(failure: Failure): boolean {
    const mayBeHeldBack = suspensionsOf(this.registry).count > failure.suspensions;
    return failure.streak <= TRUSTED && !mayBeHeldBack;
  }

  private linger(failure: Failure, ticks: number): void {
    this.after(TICK_MS, failure, () => {
      if (ticks > 1) {
        wakeAll(this.registry);
        this.linger(failure, ticks - 1);
      } else if (failure.wasThrown) {
        this.forget(failure.key);
      } else {
        this.dismiss(failure);
      }
    });
  }

  private dismiss(failure: Failure): void {
    failure.state = 'dismissed';
    this.forgetLater(failure);
  }

  private forgetLater(failure: Failure): void {
    failure.cancelTimer?.();
    failure.cancelTimer = expireAfter(this.registry, MEMORY_MS, () => this.forget(failure.key));
  }

  forget(key: string): void {
    const failure = this.all.get(key);
    failure?.cancelTimer?.();
    failure?.unfollow?.();
    this.all.delete(key);
  }

  /** Replaces the timer of `failure`. */
  private after(delay: number, failure: Failure, work: () => void): void {
    failure.cancelTimer?.();
    failure.cancelTimer = clockOf(this.registry).after(delay, work);
  }
}

export const failuresOf = /* @__PURE__ */ perRegistry((registry) => new Failures(registry));
