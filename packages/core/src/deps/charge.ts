import { disposeMethodOf } from '../values/disposables.js';
import { targetOf } from '../values/tags.js';
import type { Instance } from './instance.js';

/**
 * Gives what is to end a value that the factory of `instance` has returned, if anything. The first
 * dep to return a disposable is in charge of it until then, and any other only passes it on.
 */
export function takeCharge(instance: Instance, value: unknown): (() => unknown) | undefined {
  const option = instance.recipe.options.dispose;
  const method = disposeMethodOf(value);
  if (!method && !option) return undefined;

  const { inCharge } = instance.registry.tree;
  const target = method && targetOf(value as object);
  const isFirst = target !== undefined && !inCharge.has(target);
  if (isFirst) inCharge.add(target);
  if (!(option ?? isFirst)) return undefined;

  return () => {
    if (isFirst) inCharge.delete(target);
    return option ? option(value as never) : method!.call(value);
  };
}

/** Whether a value is a disposable that no dep is in charge of. */
export function isUnclaimed(instance: Instance, value: unknown): boolean {
  if (!disposeMethodOf(value)) return false;
  return !instance.registry.tree.inCharge.has(targetOf(value as object));
}
