import { condemn, hold, release, Vertex } from './graph.js';
import { Hold } from './holds.js';
import type { Life } from './life.js';

/** Timers overflow from here on (24.8 days), and would fire at once. */
const FOR_EVER = 2 ** 31;

/** A keepAlive period: a holder of last resort, for one life or for a ring as a whole. */
export class Grace extends Vertex {
  readonly until: number;
  expired = false;
  private readonly timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly lives: Life[],
    root: Life,
    period: number,
  ) {
    super(root.graph, undefined);
    new Hold(root, this, false);
    // The supports within a ring all lead to its first member.
    lives[0]!.support = new Hold(this, lives[0]!, false);
    this.until = Date.now() + period;
    if (period < FOR_EVER) {
      this.timer = setTimeout(() => release([this.expire()]), period);
      this.timer.unref?.();
    }
  }

  expire(): this {
    this.expired = true;
    this.interrupt();
    return this;
  }

  spare(): boolean {
    return false;
  }

  interrupt(): void {
    clearTimeout(this.timer);
    for (const life of this.lives.splice(0)) life.scope.recipe?.family?.idle.delete(this);
  }

  close(): undefined {}
}

/** Gives unreached lives the longest period that one of them asks for, unless they have had it. */
export function startGrace(lives: Life[]): boolean {
  let period = 0;
  for (const { scope, grace, graph } of lives) {
    if (grace?.expired || graph.root.sweep) return false;
    period = Math.max(period, scope.recipe?.options.keepAlive ?? 0);
  }
  if (!period) return false;

  const grace = new Grace([...lives], lives[0]!.graph.root, period);
  for (const life of lives) {
    life.grace = grace;
    const { family, options } = life.scope.recipe ?? {};
    if (family && family.idle.add(grace).size > options!.maxIdle!) {
      const [longestIdle] = family.idle;
      condemn([longestIdle!.expire()]);
    }
  }
  return true;
}

/** Holds a life, and calls off its grace period if it was idle. */
export function take(holder: Life, life: Life): void {
  hold(holder, life);
  const { grace } = life;
  if (grace) {
    life.grace = undefined;
    release([grace]);
  }
}
