import { adopt } from './adopt.js';
import { InjectionError } from './errors.js';
import { drop, search, unblock } from './graph.js';
import type { Life } from './life.js';
import { nameOf } from './names.js';
import { batch, discard, runPhases } from './phases.js';

/** Sees an async dep through. Its hooks may yet fail it, so its readers wait for those too. */
export const follow = (life: Life, promise: Promise<unknown>, hooked: unknown): void => {
  life.users++; // It does not close under a factory that is still running.
  const ready = promise.then(
    (result) => {
      adopt(life, result);
      unblock([life]);
      if (hooked) runPhases(batch.push(life) - 1);
      return result;
    },
    (error) => {
      discard(life, error);
      unblock([life]);
      throw error;
    },
  );
  ready.catch(() => {}); // A rejection is for the readers to handle, and they may all have left.
  if (hooked) life.output = ready;
};

export const isPending = (life: Life) => life.busy && (life.output as Promise<unknown> | undefined);

/** An async dep is taken to wait for each pending dep that it holds. */
export const awaitOn = (reader: Life, awaited: Life): void => {
  const waiting = isPending(reader) && search([awaited], (life) => life === reader, isPending);
  if (waiting) {
    throw new InjectionError(
      'CYCLE',
      '',
      [reader, ...waiting].map((life) => nameOf(life.recipe!)),
    );
  }
  // A reader that keeps retrying does not pile up its failures.
  (awaited.output as Promise<unknown>).catch(() => reader.sweep ?? drop(reader, awaited));
};
