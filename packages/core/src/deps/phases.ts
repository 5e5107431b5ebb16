// When the outermost factory has returned, all new values are wired, and then all are initialised.
import { running } from '../basics/errors.js';
import { ringBreaks } from '../graph/rings.js';
import { edgesFrom, type Vertex } from '../graph/vertex.js';
import { within } from '../lifetimes/current.js';
import type { Instance, Recipe } from './instance.js';
import { discard, runAs } from './steps.js';

/**
 * What the read in progress has built, from the first value with a hook on. Those without a hook
 * are listed because they may have been given one that then fails its hook.
 */
export const batch: Instance[] = [];

/** How many recipes are running when an outermost factory has returned. */
let floor = 0;

export function hasPhases({ options, eager }: Recipe): boolean {
  return options.wire !== undefined || options.init !== undefined || eager !== undefined;
}

/** Runs the phases of the batch from an index on, if they are due. If a hook throws, all of those end. */
export function runPhases(from: number): void {
  const outerFloor = floor;
  if (running.length > outerFloor) return;
  try {
    wireAll(from);
    floor = running.length + 1; // What an init hook reads is ready when it gets it.
    initAll(batch.slice(from));
  } catch (error) {
    for (const instance of batch.splice(from).reverse()) discard(instance, error);
    throw error;
  } finally {
    floor = outerFloor;
    batch.length = from;
  }
}

/** Depth first, so that newDeps that wire each other without end run into TOO_DEEP. */
function wireAll(from: number): void {
  for (const instance of batch.slice(from)) {
    const { options, eager } = instance.recipe;
    if (!isUsable(instance) || !(options.wire || eager)) continue;
    runAs(instance, () => {
      const next = batch.length;
      options.wire?.(instance.resolved as never);
      // A component owns its eager deps and does not use them, so no lifetime reads them.
      for (const dep of eager ?? []) within(undefined, dep);
      wireAll(next);
    });
  }
}

/** Dependencies first. */
function initAll(instances: Instance[]): void {
  if (!instances.some(({ recipe }) => recipe.options.init)) return;
  const waiting = new Set<Vertex>(instances);
  const ignored = new Set(ringBreaks(instances));

  function init(instance: Instance): void {
    if (!waiting.delete(instance)) return;
    for (const edge of edgesFrom(instance)) {
      if (edge.kind === 'uses' && !ignored.has(edge)) init(edge.held as Instance);
    }
    const hook = instance.recipe.options.init;
    if (hook && isUsable(instance)) runAs(instance, () => hook(instance.resolved as never));
  }
  instances.forEach(init);
}

function isUsable(instance: Instance): boolean {
  return instance.status === 'ready' && instance.state === 'open';
}
