// The order of the refreshes that another sets off, and how long its promise waits for them.
import { Instance, type Recipe } from '../deps/instance.js';
import { allUsedBy } from '../deps/users.js';
import { usedBy, type Vertex } from '../graph/vertex.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { Alarm } from './alarm.js';
import { CALLER_LIMIT } from './guards/index.js';
import type { Round, Wave } from './round.js';
import { findOutdating, type Progress } from './state.js';

/** The refreshes of the deps that a thing has read, at any depth, and of its own if it is one. */
function refreshesUnder(thing: BaseLifetime): Progress[] {
  const instances = [...allUsedBy(thing)].filter((used) => used instanceof Instance);
  return instances.flatMap(({ recipe }) => refreshOf(recipe) ?? []);
}

/**
 * The turn that `round` has to follow, or it would be built from one new part and one old. Later calls
 * don't hold it up, so it comes in the end; and in a ring, the last to ask goes first.
 */
export function turnBefore(round: Round, old: Instance): Round | undefined {
  const { setOffAt } = round;
  if (setOffAt === undefined) return undefined;
  return refreshesUnder(old)
    .filter((refresh) => refresh.old !== old)
    .flatMap(({ running, next }) => [running, next])
    .find((it) => it?.setOffAt !== undefined && it.firstCall < setOffAt && !leadsTo(it, round));
}

function leadsTo(turn: Round | undefined, round: Round): boolean {
  while (turn && turn !== round) turn = turn.follows;
  return turn === round;
}

/** The promise of the refresh that was set off for each dep. */
export type Turns = Map<Recipe, Promise<unknown>>;

/**
 * Waits for turns. A load may await the refresh of what it has read, and so hold up its own turn. So
 * after a while this gives up on those that wait for a load which was in flight at the call.
 */
export function afterTurns(turns: Turns, { lastCall }: Wave): Promise<unknown> | undefined {
  if (turns.size === 0) return undefined;
  const alarm = new Alarm();
  const waits = new Map<Recipe, () => void>();
  function look(): void {
    for (const [recipe, giveUp] of waits) if (waitsForLoadBefore(lastCall, recipe)) giveUp();
    if (waits.size > 0) alarm.within(CALLER_LIMIT, look);
  }

  const all = Array.from(turns, ([recipe, turn]) =>
    new Promise((resolve, reject) => {
      waits.set(recipe, () => resolve(undefined));
      turn.then(resolve, reject);
    }).finally(() => waits.delete(recipe)),
  );
  alarm.within(CALLER_LIMIT, look);
  return Promise.all(all).finally(() => alarm.cancel());
}

function waitsForLoadBefore(call: number, recipe: Recipe): boolean {
  const refresh = refreshOf(recipe);
  if (!refresh) return false;
  const refreshes = refresh.next?.follows ? refreshesUnder(refresh.old) : [refresh];
  const loads = new Set(refreshes.flatMap((it) => [it.old, it.successor]).filter(isPending));
  for (const load of loads) {
    if (load.born < call) return true;
    for (const used of usedBy(load).filter(isPending)) loads.add(used);
  }
  return false;
}

function isPending(thing: Vertex | undefined): thing is Instance {
  return thing instanceof Instance && thing.status === 'pending';
}

function refreshOf({ instance }: Recipe): Progress | undefined {
  return instance && findOutdating(instance)?.refreshes.get(instance);
}
