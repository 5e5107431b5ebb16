// Something in flight, as the guards see it: an async dep, or a promise that a screen's method gave.
import { Instance } from '../../deps/instance.js';
import type { BaseLifetime } from '../../lifetimes/lifetime.js';
import { isPromise } from '../../values/promises.js';
import { whenSettled } from '../settling.js';
import type { Place } from './streaks.js';

/** A factory that is still on the call stack may turn out to be `sync`, and so no load at all. */
export type Outcome = 'resolved' | 'failed' | 'aborted' | 'sync';

export interface Load {
  readonly lifetime: BaseLifetime;
  readonly place: Place;
  whenOver(then: (outcome: Outcome, error?: unknown) => void): void;
}

type InFlight = Instance & { readonly status: 'building' | 'pending' };

export function isInFlight(thing: BaseLifetime): thing is InFlight {
  return thing instanceof Instance && thing.kind !== 'component' && thing.status !== 'ready';
}

export function loadOfDep(instance: Instance): Load {
  return {
    lifetime: instance,
    place: instance.recipe,
    whenOver: (then) =>
      whenSettled(instance, (isResolved, error) => {
        if (!isPromise(instance.value)) then('sync');
        else then(isResolved ? 'resolved' : outcomeOf(error), error);
      }),
  };
}

export function loadOfScreen(lifetime: BaseLifetime, key: string, result: Promise<unknown>): Load {
  return {
    lifetime,
    place: key,
    whenOver: (then) =>
      void result.then(
        () => then('resolved'),
        (error) => then(outcomeOf(error), error),
      ),
  };
}

/** A screen's method that is still on the call stack. By the next microtask, `find` knows what it gave. */
export function loadOfMethod(
  lifetime: BaseLifetime,
  key: string,
  find: () => Load | undefined,
): Load {
  const found = Promise.resolve().then(find);
  return {
    lifetime,
    place: key,
    whenOver: (then) => void found.then((load) => (load ? load.whenOver(then) : then('sync'))),
  };
}

function outcomeOf(error: unknown): Outcome {
  return (error as Partial<Error> | undefined)?.name === 'AbortError' ? 'aborted' : 'failed';
}
