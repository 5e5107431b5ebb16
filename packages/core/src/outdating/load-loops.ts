/*
 * A load that gets a 401 invalidates its token, and so goes stale itself. Its reader starts over before
 * the rejection comes, and if the server keeps refusing, that never ends.
 *
 * After an `await` nothing says who is calling, so such a load is known by its record: several in a row
 * have gone stale in flight, and they fail. The next one goes stale as ever, but those who wait for it
 * are told only once it has had the time to fail. If it does, they are not told, and its rejection stands.
 */
import type { Instance } from '../deps/instance.js';
import { afterRead } from '../lifetimes/after-read.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { startTimer } from '../values/timers.js';
import { usersOf } from './edges.js';
import { Records } from './records.js';
import { isEagerDep } from './responses.js';
import { isStale, outdatingIn, type Outdating, type Part } from './state.js';

/** How many times in a row a load starts over with no questions asked. */
const FREE_RESTARTS = 3;
/** How long a suspect has to fail in, in milliseconds. */
const PATIENCE = 1000;

/** A dep that has gone stale in flight, through something that it read. */
export interface StaleLoad {
  readonly instance: Instance;
  /** Its own factory is on the call stack. */
  readonly isOwnDoing: boolean;
  /** What it read had failed. It may get by without that, so even its value is to stand. */
  readonly hasFailedRead: boolean;
}

/** Calls `respond` for each of `things`: at once, unless that would start a suspect over. */
export function withoutLoadLoops(
  loads: readonly StaleLoad[],
  things: readonly BaseLifetime[],
  respond: (thing: BaseLifetime) => void,
): void {
  const trials = loads.flatMap((load) => {
    const { registry, status, ended } = load.instance;
    if (status !== 'pending' || ended) return [];
    return outdatingIn(registry).part(Restarts).note(load) ? new Trial(load) : [];
  });

  for (const thing of things) {
    const awaited = new Set(trials.filter(({ waiters }) => waiters.has(thing)));
    if (awaited.size === 0) respond(thing);
    for (const trial of awaited) {
      trial.onAcquittal.push(() => awaited.delete(trial) && !awaited.size && respond(thing));
    }
  }
}

/** Waits to see whether a suspect fails. */
class Trial {
  /** All that would start it over: what waits for it, and the component of an eager one. */
  readonly waiters: Set<BaseLifetime>;
  readonly onAcquittal: (() => unknown)[] = [];

  constructor({ instance, hasFailedRead }: StaleLoad) {
    this.waiters = new Set([instance]);
    for (const waiter of this.waiters) {
      for (const user of usersOf(waiter)) this.waiters.add(user);
      const component = isEagerDep(waiter) && waiter.recipe.component;
      if (component && isStale(component)) this.waiters.add(component);
    }

    const timer = startTimer(() => close(true), PATIENCE);
    const close = (isAcquitted: boolean) => {
      clearTimeout(timer);
      for (const respond of this.onAcquittal.splice(0)) if (isAcquitted) respond();
    };
    instance.signal.addEventListener('abort', () => instance.registry.root.ended && close(false));
    promiseOf(instance).then(
      () => close(!hasFailedRead),
      () => close(false),
    );
  }
}

/** The loads in one place that have gone stale in flight, since the last that did not. */
interface Run {
  length: number;
  /** How the last of them to settle did. */
  outcome: 'unknown' | 'failed' | 'resolved';
}

class Restarts implements Part {
  private readonly runs: Records<Run>;

  constructor(state: Outdating) {
    this.runs = new Records(state);
  }

  /** Returns whether the load is a suspect. */
  note({ instance, isOwnDoing, hasFailedRead }: StaleLoad): boolean {
    const run = this.runs.get(instance) ?? { length: 0, outcome: 'unknown' };
    this.runs.set(instance, run);
    run.length++;
    promiseOf(instance).then(
      () => (run.outcome = 'resolved'),
      () => (run.outcome = 'failed'),
    );
    if (run.length <= FREE_RESTARTS) return false;
    return hasFailedRead || run.outcome === 'failed' || (isOwnDoing && run.outcome === 'unknown');
  }

  /** A load that comes through ends the run. */
  began(instance: Instance): void {
    if (!this.runs.get(instance)) return;
    afterRead(() => {
      const endRun = () => isStale(instance) || this.runs.delete(instance);
      if (instance.status === 'pending') promiseOf(instance).then(endRun, () => {});
    });
  }
}

const promiseOf = (instance: Instance) => instance.value as Promise<unknown>;
