// One read of a dep or a component: share the instance that is there, or build one.
import { fail } from '../basics/errors.js';
import { release, uproot } from '../graph/release.js';
import { link, type Edge } from '../graph/vertex.js';
import { beginRead, endRead } from '../lifetimes/after-read.js';
import { current, type BaseLifetime } from '../lifetimes/lifetime.js';
import { isPromise } from '../values/promises.js';
import { checkWait, follow } from './async.js';
import { Instance, type Recipe } from './instance.js';
import { batch, hasPhases, runPhases } from './phases.js';
import { adopt, discard, runAs } from './steps.js';

/** Gives the value of a dep or component, and has the current lifetime hold it. */
export function read(recipe: Recipe): unknown {
  const reader = current;
  if (recipe.status === 'building') fail('CYCLE', '', recipe);
  if (needsHolder(recipe) && !reader?.hasOwner()) fail('NO_LIFETIME', '', recipe);
  reader?.assertOpen();
  const registry = recipe.registryFor(reader);
  (recipe.component ?? registry.root).assertOpen();

  const shared = recipe.instance;
  if (shared?.state !== 'open') return build(new Instance(recipe, registry, reader));
  if (reader) give(shared, reader);
  shared.period?.review();
  return shared.value;
}

function needsHolder({ kind }: Recipe): boolean {
  return kind === 'rcDep' || kind === 'component';
}

function give(instance: Instance, reader: BaseLifetime): Edge | undefined {
  if (instance.status === 'pending') checkWait(reader, instance);
  reader.assertOpen();
  return reader.hold(instance);
}

function build(instance: Instance): unknown {
  const { recipe } = instance;
  const batchStart = batch.length;
  beginRead();
  try {
    recipe.status = 'building';
    try {
      make(instance);
      if (leavesNoTrace(instance)) dissolve(instance);
      else handOver(instance);
    } catch (error) {
      discard(instance, error);
      // The lazyDeps that were built on the way stay with their components, and need their phases.
      void instance.guard(runPhases.bind(undefined, batchStart));
      throw error;
    } finally {
      recipe.status = 'read';
    }
    if (batch.length > batchStart) runPhases(batchStart);
    return instance.value;
  } finally {
    endRead();
  }
}

/** Runs the factory or builder. The instance is a root meanwhile, so all that it reads stays. */
function make(instance: Instance): void {
  const { recipe, registry } = instance;
  if (recipe.component) {
    link(instance, recipe.component, 'uses');
    recipe.component.period?.review();
  }
  if (recipe.kind !== 'newDep') {
    recipe.instance = instance;
    recipe.entry?.table.entries.set(recipe.entry.id, recipe);
    registry.backoff?.inherit(instance);
  }
  registry.watcher?.building(instance);

  const value = runAs(instance, produce);
  instance.value = value;
  if (isPromise(value)) follow(instance, value);
  else adopt(instance, value);
}

const produce = (instance: Instance) => instance.recipe.produce(instance);

/** Gives a new instance to those that keep it: its reader, and for a lazyDep its component. */
function handOver(instance: Instance): void {
  const { recipe, reader } = instance;
  if (!instance.hasOwner()) fail('NO_LIFETIME', '', recipe);
  let support = reader && give(instance, reader);
  // One that was invalidated meanwhile is no longer the recipe's.
  if (recipe.kind === 'lazyDep' && recipe.instance === instance) {
    if (recipe.component!.state === 'open') support = link(recipe.component!, instance, 'owns');
  }
  if (hasPhases(recipe) || batch.length > 0) batch.push(instance);
  instance.reader = undefined;
  uproot(instance, support);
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
  while (instance.firstHold) release(instance.firstHold);
}
