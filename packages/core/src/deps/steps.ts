// The steps of a build that a read, an async dep and the phases have in common.
import { fail, running } from '../basics/errors.js';
import { development } from '../development/index.js';
import { end, together } from '../graph/release.js';
import { tick } from '../graph/vertex.js';
import { afterRead } from '../lifetimes/after-read.js';
import { makeCurrent } from '../lifetimes/current.js';
import { disposeMethodOf } from '../values/disposables.js';
import { takeCharge } from '../values/disposer.js';
import { noteFailedRead } from './failed-reads.js';
import type { Instance } from './instance.js';

const DEEPEST = 500;

/** Calls a factory, builder or hook, with `instance` current and in the path of any error. */
export function runAs<T>(instance: Instance, work: (instance: Instance) => T): T {
  const outer = makeCurrent(instance);
  running.push(instance.recipe);
  try {
    if (running.length > DEEPEST) fail('TOO_DEEP');
    return work(instance);
  } finally {
    running.pop();
    makeCurrent(outer);
  }
}

/** Gives an instance the value that its factory or builder came to. */
export function adopt(instance: Instance, value: unknown): void {
  instance.resolved = value;
  instance.status = 'ready';
  instance.born = tick();
  const { recipe, registry } = instance;
  if (recipe.kind !== 'component') {
    const { custody } = registry.tree;
    const method = (instance.method = disposeMethodOf(value));
    instance.disposer = takeCharge(
      custody,
      value,
      method,
      recipe.options.dispose,
      instance.firstHold,
    );
    development?.checkValue(instance, afterRead);
  }
  registry.watcher?.built(instance);
}

/** Ends an instance that has failed, so that the next read tries again. */
export function discard(instance: Instance, error: unknown): void {
  instance.registry.watcher?.failed(instance, error);
  noteFailedRead(instance);
  instance.forget();
  together(() => {
    instance.cancelPeriods();
    end(instance);
  });
}
