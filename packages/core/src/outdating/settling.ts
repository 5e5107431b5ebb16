import type { Instance } from '../deps/instance.js';
import { afterRead } from '../lifetimes/after-read.js';

/** Calls back when an instance that is being built, or is pending, has its value or has failed. */
export function whenSettled(
  instance: Instance,
  then: (isResolved: boolean, error?: unknown) => void,
): void {
  afterRead(() => {
    if (instance.status !== 'pending') return then(instance.status !== 'building');
    (instance.value as Promise<unknown>).then(
      () => then(true),
      (error) => then(false, error),
    );
  });
}
