// One read of a dep or a component: give the instance that is there, or build one.
import { fail } from '../basics/errors.js';
import { development } from '../development/index.js';
import { afterRead, beginRead, endRead, timeOfRead } from '../lifetimes/after-read.js';
import { current } from '../lifetimes/lifetime.js';
import { disposeMethodOf } from '../values/disposables.js';
import { isPromise } from '../values/promises.js';
import { deliver, give, holdComponent } from './deliver.js';
import { Instance, type Recipe } from './instance.js';
import { batch, hasPhases, runPhases } from './phases.js';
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
  if (shared?.state !== 'open') return build(new Instance(recipe, registry, reader));
  if (reader) give(shared, reader);
  shared.period?.review();
  return shared.value;
}

function needsHolder({ kind }: Recipe): boolean {
  return kind === 'rcDep' || kind === 'component';
}

/** The instance is a root until it is delivered, so all that it reads meanwhile stays. */
function build(instance: Instance): unknown {
  const { recipe, registry } = instance;
  const batchStart = batch.length;
  beginRead();
  try {
    recipe.status = 'building';
    try {
      if (recipe.kind !== 'newDep') share(instance);
      holdComponent(instance);
      registry.watcher?.building(instance);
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

function share(instance: Instance): void {
  const { recipe, registry } = instance;
  recipe.instance = instance;
  recipe.entry?.table.entries.set(recipe.entry.id, recipe);
  instance.startedAt = timeOfRead();
  registry.backoff?.inherit(instance);
}

function abandon(instance: Instance, error: unknown, batchStart: number): never {
  discard(instance, error);
  // The lazyDeps that were built on the way stay with their components, and need their phases.
  void instance.guard(() => runPhases(batchStart));
  throw error;
}

/**
 * A short cut for a newDep that a factory of its own component reads. That factory holds the component
 * and sees to the phases, so a plain value that holds nothing needs no more than to be returned.
 */
export function readNew(recipe: Recipe): unknown {
  const reader = current as Partial<Instance> | undefined;
  if (!isBeingBuiltIn(reader, recipe.component) || recipe.status === 'building')
    return read(recipe);

  const instance = new Instance(recipe, reader.registry, reader);
  recipe.status = 'building';
  try {
    const value = runAs(instance, produce);
    if (isPlain(instance, value)) {
      instance.status = 'dissolved';
      instance.resolved = value;
      development?.checkValue(instance, afterRead);
      return value;
    }
    holdComponent(instance);
    deliver(instance, value);
    return instance.value;
  } catch (error) {
    holdComponent(instance);
    abandon(instance, error, batch.length);
  } finally {
    recipe.status = 'read';
  }
}

function isBeingBuiltIn(
  reader: Partial<Instance> | undefined,
  component: Instance | undefined,
): reader is Instance {
  if (reader?.status !== 'building' || reader.state !== 'open') return false;
  return reader.recipe!.component === component && reader.registry!.watcher === undefined;
}

function isPlain({ recipe, isClaimed, firstHold }: Instance, value: unknown): boolean {
  if (isClaimed || firstHold !== undefined || recipe.options.dispose || hasPhases(recipe))
    return false;
  return !isPromise(value) && disposeMethodOf(value) === undefined;
}
