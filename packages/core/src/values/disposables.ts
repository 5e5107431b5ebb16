import { answersEverything, reallyHas } from './proxies.js';

// Where a browser lacks these symbols, compilers fall back on the registered ones.
export const DISPOSE: typeof Symbol.dispose = (Symbol.dispose ??
  Symbol.for('Symbol.dispose')) as never;
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = (Symbol.asyncDispose ??
  Symbol.for('Symbol.asyncDispose')) as never;

/** Where a symbol is missing, a method that is written with it gets the name "undefined". */
export const NAMELESS = Symbol.dispose && Symbol.asyncDispose ? undefined : 'undefined';

export type Method = () => unknown;

/** The method by which a value disposes of itself, if it has one. */
export function disposeMethodOf(value: unknown): Method | undefined {
  const methods = value as Partial<Record<PropertyKey, unknown>> | undefined;
  try {
    const method =
      methods?.[ASYNC_DISPOSE] ?? methods?.[DISPOSE] ?? (NAMELESS && methods?.[NAMELESS]);
    if (typeof method !== 'function') return undefined;
    return answersEverything(value as object) ? realMethodOf(value as object) : (method as Method);
  } catch {
    // A strict proxy or a cross-origin window refuses the question, and is a value all the same.
    return undefined;
  }
}

/** For a proxy that answers everything. */
function realMethodOf(proxy: object): Method | undefined {
  const found = [ASYNC_DISPOSE, DISPOSE, NAMELESS].find((key) => key && reallyHas(proxy, key));
  return found ? proxy[found as never] : undefined;
}
