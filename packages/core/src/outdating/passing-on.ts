/*
 * When a successor has taken over, the old instance goes stale, up to the async deps that were built
 * from it. Those are refreshed in their turn, so that they too go on serving.
 */
import type { Instance } from '../deps/instance.js';
import { afterRead, asRead } from '../lifetimes/after-read.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { OpenedLifetime } from '../lifetimes/opened.js';
import { isPromise } from '../values/promises.js';
import type { Wave } from './round.js';
import { makeStale } from './staleness.js';
import { isFresh, isStale, outdatingIn } from './state.js';
import { afterTurns, type Turns } from './turns.js';

interface Reach {
  /** Those that have been replaced. */
  readonly instances: readonly Instance[];
  /** Those who read the same dep when it failed, and those who are still on an earlier instance. */
  readonly failedReaders: readonly BaseLifetime[];
  readonly laggards: readonly BaseLifetime[];
}

/** Makes things stale as a refresh does, and waits for the refreshes that this sets off. */
export function passOn(
  { instances, failedReaders, laggards }: Reach,
  wave: Wave,
  setOff: (instance: Instance, wave: Wave) => Promise<unknown> | undefined,
): Promise<unknown> | undefined {
  const spared = new Set<Instance>();
  function spares(user: Instance): boolean {
    const { kind, component } = user.recipe;
    if ((kind !== 'lazyDep' && kind !== 'rcDep') || !isPromise(user.value)) return false;
    // In a ring each turn would set off the next. If it goes stale, the next read builds all anew.
    if (wave.causes.has(user.recipe) || isStale(component!)) return false;
    spared.add(user);
    return true;
  }

  const turns: Turns = new Map();
  asRead(() => {
    makeStale({ instances, failedReaders, spares });
    for (const laggard of laggards) {
      if (laggard instanceof OpenedLifetime) afterRead(() => laggard.follower?.noteNewer?.());
      else if (isWaitingForBuild(laggard)) spared.add(laggard);
    }
    for (const user of spared) {
      const turn = isFresh(user) && setOff(user, wave);
      if (turn) turns.set(user.recipe, turn);
    }
  });
  return afterTurns(turns, wave);
}

function isWaitingForBuild(thing: BaseLifetime): thing is Instance {
  return outdatingIn(thing.registry).refreshes.get(thing)?.next !== undefined;
}
