import { closesRing, release } from './graph.js';
import { holdsOf } from './holds.js';
import type { Life } from './life.js';
import { within } from './lifetime.js';
import { forget } from './recipe.js';

/**
 * What the read in progress has built, from the first value with a hook on. Those without a hook
 * are listed because they may have been given one that then fails its hook.
 */
export const batch: Life[] = [];

/** Factories that start at this depth are outermost: the phases run when they return. */
let outermost = 1;

export function hasHooks({ scope }: Life): boolean {
  const { wire, init } = scope.recipe!.options;
  return !!(wire ?? init);
}

/**
 * After an outermost factory: wires, then initialises, the batch from an index on. If a hook
 * throws, all of those end.
 */
export function runPhases(from: number, depth: number): void {
  const outer = outermost;
  if (depth > outer) return;
  try {
    wire(from, depth);
    outermost = depth + 1; // What an init hook reads is ready when it gets it.
    const built = new Set(batch.slice(from));
    const done = new Set<Life>();
    for (const life of built) init(life, built, done, depth);
  } catch (error) {
    const built = batch.splice(from);
    for (const life of built) forget(life.scope.recipe!, life);
    release(built);
    throw error;
  } finally {
    outermost = outer;
    batch.length = from;
  }
}

function wire(from: number, depth: number): void {
  for (const life of batch.slice(from)) {
    const next = batch.length;
    callHook(life, 'wire', depth);
    wire(next, depth + 1);
  }
}

function init(life: Life, built: Set<unknown>, done: Set<Life>, depth: number): void {
  if (!built.has(life) || done.has(life)) return;
  done.add(life);
  for (const hold of holdsOf(life).reverse()) {
    if (hold.uses && !closesRing(hold, (step) => built.has(step))) {
      init(hold.held, built, done, depth);
    }
  }
  callHook(life, 'init', depth);
}

function callHook(life: Life, phase: 'wire' | 'init', depth: number): void {
  const hook = life.scope.recipe!.options[phase];
  if (!hook || !life.scope.settled || life.sweep) return;
  try {
    within(life, () => hook(life.result as never), depth);
  } catch (error) {
    life.graph.watch?.('failed', life, error);
    throw error;
  }
}
