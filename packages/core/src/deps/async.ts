import type { Seam } from '@ninelives/api';
import { InjectionError } from '../basics/errors.js';
import { development } from '../development/index.js';
import { block, unblock } from '../graph/closing.js';
import { usedBy, type Vertex } from '../graph/vertex.js';
import { asRead } from '../lifetimes/after-read.js';
import { Instance } from './instance.js';
import { batch, hasPhases, runPhases } from './phases.js';
import { adopt, discard } from './steps.js';

/** Sees an async dep through, from the promise that its factory has returned. */
export function follow(instance: Instance, promise: Promise<unknown>): void {
  instance.status = 'pending';
  development?.notePending(instance);
  block(instance); // It does not close under a factory that is still running.

  const ready = promise.then(
    (value) => asRead(() => resolve(instance, value)),
    (error) => reject(instance, error),
  );
  ready.catch(() => {}); // A rejection is for the readers to handle, and they may all have left.
  // Its hooks may yet fail it, so its readers wait for those too.
  if (hasPhases(instance.recipe)) instance.value = ready;
}

function resolve(instance: Instance, value: unknown): unknown {
  development?.noteSettled(instance);
  adopt(instance, value);
  unblock(instance);
  if (hasPhases(instance.recipe)) {
    batch.push(instance);
    runPhases(batch.length - 1);
  }
  markFulfilled(instance.value as Seam.MarkedPromise, value);
  return value;
}

/** As React marks a promise, so that a screen can have the value without suspending. */
function markFulfilled(promise: Seam.MarkedPromise, value: unknown): void {
  const isUnmarked = promise.status === 'pending' || !('status' in promise || 'value' in promise);
  if (isUnmarked && Object.isExtensible(promise)) {
    Object.assign(promise, { status: 'fulfilled', value });
  }
}

function reject(instance: Instance, error: unknown): never {
  development?.noteSettled(instance);
  discard(instance, error);
  unblock(instance);
  throw error;
}

/** Throws if `awaited` waits for its reader. An async dep is taken to wait for each that it holds. */
export function checkWait(reader: Vertex, awaited: Instance): void {
  if (!isPending(reader)) return;
  const paths = new Map<Instance, Instance | undefined>([[awaited, undefined]]);
  for (const waiter of paths.keys()) {
    for (const used of usedBy(waiter)) {
      if (isPending(used) && !paths.has(used)) paths.set(used, waiter);
    }
  }
  if (!paths.has(reader)) return;

  const cycle = [];
  for (let at: Instance | undefined = reader; at; at = paths.get(at)) cycle.unshift(at);
  const names = [reader, ...cycle].map(({ recipe }) => recipe.name());
  throw new InjectionError('CYCLE', 'async deps wait for each other', names);
}

function isPending(vertex: Vertex): vertex is Instance {
  return vertex instanceof Instance && vertex.status === 'pending';
}
