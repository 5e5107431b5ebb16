/**
 * Whether a value is a native promise of any realm, or an instance of the global `Promise`, as core
 * has it. Other thenables are left alone: calling `then` may start a query.
 */
export function isPromise(value: unknown): value is Promise<unknown> {
  try {
    if (typeof (value as Partial<Promise<unknown>> | undefined)?.then !== 'function') return false;
    return value instanceof Promise || isNativePromise(value as object);
  } catch {
    return false; // A strict proxy refuses the question, and is a value all the same.
  }
}

function isNativePromise(value: object): boolean {
  for (let at = Object.getPrototypeOf(value); at; at = Object.getPrototypeOf(at)) {
    if (at.constructor?.name === 'Promise' && /\[native code]/.test(at.constructor)) return true;
  }
  return false;
}

/** Whether `await` would wait for a value. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
}
