import { answersEverything } from './proxies.js';

/**
 * Whether a value is a native promise of any realm, or an instance of the global `Promise`. The two
 * differ under zone.js and Jest. Other thenables are left alone: calling `then` may start a query.
 */
export function isPromise(value: unknown): value is Promise<unknown> {
  try {
    return hasThen(value) && (value instanceof Promise || isNativePromise(value));
  } catch {
    return false; // A strict or revoked proxy refuses the question, and is a value all the same.
  }
}

/** Whether `await` would wait for a value, and could expect an answer. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return hasThen(value) && !answersEverything(value);
}

function hasThen(value: unknown): value is object {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
}

/** Goes by the class, since a thenable can claim any `Symbol.toStringTag`. */
function isNativePromise(value: object): boolean {
  for (let at = Object.getPrototypeOf(value); at; at = Object.getPrototypeOf(at)) {
    if (at.constructor?.name === 'Promise' && /\[native code]/.test(at.constructor)) return true;
  }
  return false;
}
