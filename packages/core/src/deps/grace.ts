/*
 * A keepAlive period is an edge from the registry's root, and a timer that removes it.
 *
 * What falls idle may be a ring, such as a component and its lazyDeps. A ring lives or ends as one,
 * so its members share a period: a holder of any of them calls it off. If several have a
 * `keepAlive`, they take turns, the newest first.
 */
import { release } from '../graph/release.js';
import { link, type Edge, type Vertex } from '../graph/vertex.js';
import { afterRead } from '../lifetimes/after-read.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { startTimer, type Timer } from '../values/timers.js';

/** An instance, as its period sees it. */
export interface Idler extends BaseLifetime {
  period: Period | undefined;
  readonly recipe: {
    readonly options: { readonly keepAlive?: number; readonly maxIdle?: number };
    /** For a component: the periods of its wrapper's idle components, the longest idle first. */
    readonly idle?: Set<Period>;
  };
}

export class Period {
  /** Not by the date, which a framework that prerenders may forbid a render to read. */
  readonly startedAt = performance.now();
  private ring: Idler[] = [];
  private edge: Edge | undefined;
  private timer: Timer;

  constructor(
    /** The member whose turn this is. */
    readonly idler: Idler,
    /** The members that have had theirs. */
    readonly spent: Set<Idler>,
  ) {}

  /** Keeps a ring that nothing else reaches. */
  static keep(vertices: Vertex[]): void {
    const ring = vertices.filter((vertex): vertex is Idler => 'period' in vertex);
    const waiting = ring.filter((member) => member.wantsGrace());
    const running = waiting.find((member) => member.period?.idler === member)?.period;
    if (running) return running.cover(ring);

    const newest = waiting.reduce((a, b) => (a.born > b.born ? a : b));
    const spent = ring.filter((member) => member.period?.spent.has(member));
    const period = new Period(newest, new Set(spent));
    period.cover(ring);
    period.start();
  }

  private cover(ring: Idler[]): void {
    this.forgetRing();
    this.ring = ring;
    for (const member of ring) {
      if (member.period?.idler === member) member.period.stop();
      member.period = this;
    }
    this.edge = link(this.idler.registry.root, this.idler, 'owns');
  }

  private start(): void {
    const { idle, options } = this.idler.recipe;
    idle?.add(this);
    this.timer = startTimer(() => this.expire(), options.keepAlive!);
    if (idle && idle.size > (options.maxIdle ?? Infinity)) {
      const [longestIdle] = idle;
      longestIdle!.expire();
    }
  }

  /** Ends this turn. The release starts the next, or ends the ring. */
  private expire(): void {
    this.spent.add(this.idler);
    this.stop();
    this.letGo();
  }

  /**
   * To be called when a member has been read. The period is called off if that gave the ring a
   * holder. If the ring only read itself it goes on, or a ring that polls would never end.
   */
  review(): void {
    afterRead(() => {
      this.letGo();
      if (!this.edge) this.cancel();
    });
  }

  /** Calls the period off. If nothing holds the ring, its members' turns begin anew. */
  cancel(): void {
    this.stop();
    this.forgetRing();
    this.letGo();
  }

  private stop(): void {
    clearTimeout(this.timer);
    this.idler.recipe.idle?.delete(this);
  }

  private forgetRing(): void {
    for (const member of this.ring) if (member.period === this) member.period = undefined;
    this.ring = [];
  }

  private letGo(): void {
    const { edge } = this;
    this.edge = undefined;
    if (edge) release(edge);
  }
}
