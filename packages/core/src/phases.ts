import { running, step } from './current.js';
import { closesRing, end } from './graph.js';
import type { Life } from './life.js';
import { forget } from './recipe.js';

/**
 * What the read in progress has built, from the first value with a hook on. Those without a hook
 * are listed because they may have been given one that then fails its hook.
 */
export const batch: Life[] = [];

/** How many recipes are running when an outermost factory has returned. */
let floor = 0;

/**
 * After an outermost factory: wires, then initialises, the batch from an index on. If a hook
 * throws, all of those end.
 */
export const runPhases = (from: number): void => {
  const outer = floor;
  if (running.length > outer) return;
  try {
    wire(from);
    floor = running.length + 1; // What an init hook reads is ready when it gets it.
    const waiting = new Set(batch.slice(from));
    const init = (life: Life) => {
      if (!waiting.delete(life)) return;
      for (const held of life.holds) if (waiting.has(held) && !closesRing(life, held)) init(held);
      callHook(life, life.recipe!.options.init);
    };
    waiting.forEach(init);
  } catch (error) {
    for (const life of batch.splice(from).reverse()) discard(life, error);
    throw error;
  } finally {
    floor = outer;
    batch.length = from;
  }
};

/** Depth first, so that newDeps that wire each other without end run into TOO_DEEP. */
const wire = (from: number): void => {
  for (const life of batch.slice(from)) {
    const next = batch.length;
    callHook(life, life.recipe!.options.wire, () => wire(next));
  }
};

const callHook = (life: Life, hook?: (value: never) => void, then?: () => void): void => {
  if (hook && !life.busy && !life.sweep) {
    step(life, () => {
      hook(life.resolved as never);
      then?.();
    });
  }
};

/** Ends a life that has failed, so that the next read tries again. */
export const discard = (life: Life, error: unknown): void => {
  life.graph.watcher?.failed(life, error);
  forget(life);
  void end(life);
};
