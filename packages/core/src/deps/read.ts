// One read of a dep or a component: give the instance that is there, or build one.
import { fail } from '../basics/errors.js';
import { beginRead, endRead, timeOfRead } from '../lifetimes/after-read.js';
import { current, runGuarded } from '../lifetimes/current.js';
import { deliver, give, holdComponent } from './deliver.js';
import { Instance, type Recipe } from './instance.js';
import { batch, runPhases } from './phases.js';
import { discard, runAs } from './steps.js';

/** Gives the value of a dep or component, and has the current lifetime hold it. */
export function read(recipe: Recipe): unknown {
  const reader = current;
  if (recipe.status === 'building') fail('CYCLE', '', recipe);
  if (needsHolder(recipe) && !reader?.hasOwner()) fail('NO_LIFETIME', '', recipe);
  reader?.assertOpen();
  const registry = recipe.registryFor(reader);
  (recipe.component ?? registry.root).assertOpen();

  const shared = recipe.instance;
  if (shared?.state !== 'open') {
    const instance = new Instance(recipe, registry, reader);
    if (recipe.kind !== 'newDep') share(instance);
    return build(instance);
  }
  if (reader) give(shared, reader);
  shared.period?.review();
  return shared.value;
}

function needsHolder({ kind }: Recipe): boolean {
  return kind === 'rcDep' || kind === 'component';
}

function share(instance: Instance): void {
  const { recipe } = instance;
  recipe.instance = instance;
  recipe.entry?.table.entries.set(recipe.entry.id, recipe);
}

/** Follows a new instance's recipe. It is a root until it is delivered, so all that it reads stays. */
export function build(instance: Instance): unknown {
  const { recipe, registry } = instance;
  const batchStart = batch.length;
  beginRead();
  try {
    recipe.status = 'building';
    try {
      if (recipe.kind !== 'newDep') instance.startedAt = timeOfRead();
      holdComponent(instance);
      registry.watcher?.building(instance);
      registry.tree.outdating?.began(instance);
      deliver(instance, runAs(instance, produce));
    } catch (error) {
      abandon(instance, error, batchStart);
    } finally {
      recipe.status = 'read';
    }
    if (batch.length > batchStart) runPhases(batchStart);
    return instance.value;
  } finally {
    endRead();
  }
}

const produce = (instance: Instance) => instance.recipe.produce(instance);

function abandon(instance: Instance, error: unknown, batchStart: number): never {
  discard(instance, error);
  // The lazyDeps that were built on the way stay with their components, and need their phases.
  void runGuarded(instance.registry.root, () => runPhases(batchStart), instance);
  throw error;
}
