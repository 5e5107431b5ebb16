import { disposerOf } from './disposable.js';
import { now, type Life } from './life.js';
import { warnOfLostDisposer } from './missing-symbol.js';
import { INNER, type Inner } from './recipe.js';

/** Gives a life the value that its factory or builder came to. */
export const adopt = (life: Life, result: unknown): void => {
  life.resolved = result;
  life.busy = false;
  life.born = now();
  if (life.recipe!.home) life.disposer = disposerFor(life, result);
  warnOfLostDisposer(life);
  life.graph.watcher?.built(life);
};

/**
 * What is to end a value that the factory of `life` has returned, if anything. The first dep to
 * return a disposable is in charge of it until then, and any other only passes it on.
 */
export const disposerFor = (life: Life, value: unknown): Life['disposer'] => {
  const dispose = life.recipe!.options.dispose;
  const { inCharge } = life.graph;
  const own = disposerOf(value);
  const target = own && targetOf(value);
  const first = target && !inCharge.has(target) && inCharge.add(target);
  return (
    (dispose ?? first) &&
    (() => {
      if (first) inCharge.delete(target);
      return dispose ? dispose(value as never) : own!.call(value);
    })
  );
};

/** A disposable itself, or the one behind it if it is an aspect. */
export const targetOf = (value: unknown) => (value as Inner<object>)[INNER] ?? (value as object);
