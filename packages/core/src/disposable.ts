// Where a browser lacks these symbols, compilers fall back on the registered ones.
export const DISPOSE: typeof Symbol.dispose = (Symbol.dispose ??
  Symbol.for('Symbol.dispose')) as never;
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = (Symbol.asyncDispose ??
  Symbol.for('Symbol.asyncDispose')) as never;

/** The method by which a value disposes of itself, if it has one. */
export const disposerOf = (value: unknown): (() => unknown) | undefined => {
  try {
    const method = (value as AsyncDisposable)?.[ASYNC_DISPOSE] ?? (value as Disposable)?.[DISPOSE];
    if (typeof method === 'function') return method;
  } catch {
    // A strict proxy or a cross-origin window refuses the question, and is a value all the same.
  }
};

export const isPromise = (value: unknown): value is Promise<unknown> => {
  try {
    return value instanceof Promise;
  } catch {
    return false; // As above, for a revoked proxy.
  }
};
