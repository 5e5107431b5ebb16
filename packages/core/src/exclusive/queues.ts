/*
 * Each exclusive name has a queue. The first in it has the name until it has closed, and the others wait.
 * While any does, the queue is reviewed a microtask after each change to the graph that could matter.
 */
import { InjectionError } from '../basics/errors.js';
import { development } from '../development/index.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import type { Names, Outdating, Part } from '../outdating/state.js';
import { Countdown } from './countdown.js';
import { describeHolders, endPeriodsOver, keeps, loadsBlocking, makeWay } from './obstacles.js';

/** How many milliseconds one may wait for a name that is in use. */
const PATIENCE = 5000;

interface Waiter {
  readonly begin: () => void;
  readonly countdown: Countdown;
}

interface Queue {
  owner: BaseLifetime;
  /** In the order that they came. */
  readonly waiters: Map<BaseLifetime, Waiter>;
}

export class Queues implements Part, Names {
  readonly claims: Names['claims'] = new WeakMap();
  private readonly byName = new Map<string, Queue>();
  /** Those that have waiters. */
  private readonly contested = new Set<Queue>();
  private isReviewDue = false;

  constructor(state: Outdating) {
    state.names = this;
  }

  /** Gives what to wait for, unless the name is free. */
  join(name: string, lifetime: BaseLifetime): Promise<void> | undefined {
    const queue = this.byName.get(name);
    if (queue?.owner === lifetime) return undefined;
    const isWaiting = !!queue && (queue.owner.state !== 'closed' || queue.waiters.size > 0);
    this.claimsOf(lifetime).set(name, isWaiting ? 'waits' : 'has');
    if (isWaiting) return this.wait(name, queue, lifetime);
    this.byName.set(name, { owner: lifetime, waiters: new Map() });
    return undefined;
  }

  held(): void {
    if (this.contested.size > 0) this.reviewSoon();
  }

  delayed(): void {
    if (this.contested.size > 0) this.reviewSoon();
  }

  closed(lifetime: BaseLifetime): void {
    if (this.contested.size > 0 || this.claims.has(lifetime)) this.reviewSoon();
  }

  refusesGrace(idler: BaseLifetime): boolean {
    return [...this.contested].some((queue) => aheadOfLast(queue).some((it) => keeps(idler, it)));
  }

  private claimsOf(lifetime: BaseLifetime): Map<string, 'has' | 'waits'> {
    if (!this.claims.has(lifetime)) this.claims.set(lifetime, new Map());
    return this.claims.get(lifetime)!;
  }

  private wait(name: string, queue: Queue, lifetime: BaseLifetime): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = () => {
        countdown.stop();
        queue.waiters.delete(lifetime);
        if (queue.waiters.size === 0) this.contested.delete(queue);
      };
      const giveUp = (error: unknown) => {
        if (queue.waiters.has(lifetime)) this.claimsOf(lifetime).delete(name);
        leave();
        reject(error);
      };
      const begin = () => {
        leave();
        this.claimsOf(lifetime).set(name, 'has');
        resolve();
      };
      const countdown = new Countdown(PATIENCE, () => giveUp(busy(name, queue.owner, lifetime)));
      // A factory in flight keeps its instance from closing, so one that has ended may not wait on.
      const { signal } = lifetime;
      signal.addEventListener('abort', () => giveUp(signal.reason ?? ended(lifetime)));
      queue.waiters.set(lifetime, { begin, countdown });
      this.contested.add(queue);
      if (!queue.owner.ended) countdown.start();
      this.reviewSoon();
    });
  }

  private reviewSoon(): void {
    if (this.isReviewDue) return;
    this.isReviewDue = true;
    void Promise.resolve().then(() => {
      this.isReviewDue = false;
      for (const [name, queue] of [...this.byName]) this.review(name, queue);
    });
  }

  private review(name: string, queue: Queue): void {
    const { waiters } = queue;
    if (waiters.size > 0) {
      endPeriodsOver(aheadOfLast(queue));
      makeWay([queue.owner, ...waiters.keys()]);
    }
    if (queue.owner.state === 'closed') this.passOn(name, queue);
    if (waiters.size === 0) return;

    // Time in disposers does not count. Time in a factory that ignores its signal does.
    const loads = loadsBlocking(queue.owner);
    const isClosing = queue.owner.ended && loads.length === 0;
    for (const { countdown } of waiters.values()) {
      if (isClosing) countdown.stop();
      else countdown.start();
    }
    const reviewSoon = () => this.reviewSoon();
    for (const load of loads) load.then(reviewSoon, reviewSoon);
  }

  private passOn(name: string, queue: Queue): void {
    const [next] = queue.waiters;
    if (!next) return void (this.byName.get(name) === queue && this.byName.delete(name));
    const [lifetime, { begin }] = next;
    queue.owner = lifetime;
    begin();
  }
}

/** All those that another waits for. */
function aheadOfLast({ owner, waiters }: Queue): BaseLifetime[] {
  return [owner, ...waiters.keys()].slice(0, -1);
}

function busy(name: string, owner: BaseLifetime, waiter: BaseLifetime): InjectionError {
  const detail = development ? `${name}, which ${describeHolders(owner)}` : name;
  return new InjectionError('BUSY', detail, waiter.path());
}

const ended = (lifetime: BaseLifetime) => new InjectionError('ENDED', '', lifetime.path());
