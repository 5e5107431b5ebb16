// What becomes of a new instance once its factory or builder has returned.
import { fail } from '../basics/errors.js';
import { release, uproot } from '../graph/release.js';
import { link, type Edge } from '../graph/vertex.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { isPromise } from '../values/promises.js';
import { checkWait, follow } from './async.js';
import type { Instance } from './instance.js';
import { batch, hasPhases } from './phases.js';
import { adopt } from './steps.js';

export function deliver(instance: Instance, value: unknown): void {
  instance.value = value;
  if (isPromise(value)) follow(instance, value);
  else adopt(instance, value);

  if (leavesNoTrace(instance)) dissolve(instance);
  else handOver(instance);
}

/** Has a reader hold an instance. Returns the edge if that is new. */
export function give(instance: Instance, reader: BaseLifetime): Edge | undefined {
  if (instance.status === 'pending') checkWait(reader, instance);
  reader.assertOpen();
  return reader.hold(instance);
}

/** Holding a dep holds its component. */
export function holdComponent(instance: Instance): void {
  const { component } = instance.recipe;
  if (!component) return;
  link(instance, component, 'uses');
  component.period?.review();
}

/** Gives a new instance to those that keep it: its reader, and for a lazyDep its component. */
function handOver(instance: Instance): void {
  const { recipe, reader } = instance;
  if (!instance.hasOwner()) fail('NO_LIFETIME', '', recipe);
  const hold = reader && give(instance, reader);
  const ownership = isOwned(instance) ? link(recipe.component!, instance, 'owns') : undefined;
  if (hasPhases(recipe) || batch.length > 0) batch.push(instance);
  instance.reader = undefined;
  recipe.status = 'read'; // What follows may run disposers, and it is no cycle if they read it.
  uproot(instance, ownership ?? hold);
}

/** A lazyDep is its component's. One that is not shared is left to its reader, if it has one. */
function isOwned(instance: Instance): boolean {
  const { kind, component, instance: shared } = instance.recipe;
  return kind === 'lazyDep' && (shared === instance || !instance.reader) && !component!.ended;
}

/** A newDep that has nothing to do at its end. */
function leavesNoTrace(instance: Instance): boolean {
  if (instance.kind !== 'newDep' || instance.status !== 'ready') return false;
  return !instance.disposer && !instance.isClaimed && !hasPhases(instance.recipe);
}

/** Passes an instance's holds to its reader, so that reading in a loop piles nothing up. */
function dissolve(instance: Instance): void {
  const { reader } = instance;
  reader?.assertOpen();
  instance.status = 'dissolved';
  for (let edge = instance.firstHold; edge; edge = edge.nextHold) {
    reader?.hold(edge.held as BaseLifetime);
  }
  instance.recipe.status = 'read';
  while (instance.firstHold) release(instance.firstHold);
}
