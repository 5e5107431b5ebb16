import { badArgument, checkFunction } from '../basics/arguments.js';
import { NAMELESS } from '../values/disposables.js';
import { isPromise } from '../values/promises.js';
import { StandIn, TAG, targetOf } from '../values/tags.js';

/** A call that an aspect has intercepted. */
export interface AspectCall {
  readonly method: string;
  readonly args: readonly unknown[];
}

/** What runs around each method call. After an async method, they run when its promise settles. */
export interface AspectHooks {
  /** Throwing here stops the call. */
  before?: (call: AspectCall) => void;
  afterSuccess?: (call: AspectCall & { readonly result: unknown }) => void;
  /** The error goes on to the caller. */
  afterError?: (call: AspectCall & { readonly error: unknown }) => void;
  /** Runs last, whatever the outcome. */
  after?: (call: AspectCall & { readonly result?: unknown; readonly error?: unknown }) => void;
}

type Method = (...args: unknown[]) => unknown;

/**
 * Gives a stand-in for `target` that runs `hooks` around its methods. Methods and accessors run on
 * the target itself, so private fields work, and calls that it makes to itself are not seen.
 * Methods with a symbol for a name, such as `Symbol.dispose`, run without hooks.
 */
export function withAspect<T extends object>(target: T, hooks: AspectHooks): T {
  if (!target || typeof target !== 'object') badArgument('the target', 'an object');
  if (!hooks) badArgument('hooks', 'an object');
  for (const name of ['before', 'afterSuccess', 'afterError', 'after'] as const) {
    if (hooks[name]) checkFunction(name, hooks[name]);
  }

  const tag = new StandIn(targetOf(target));
  // A method keeps its identity, as removeEventListener and useSyncExternalStore need.
  const methods = new Map<string | symbol, { own: unknown; wrapped: Method }>();

  function wrap(name: string | symbol, own: Method): Method {
    // A fluent method returns the stand-in, so that the rest of a chain is seen too.
    const fluent = (result: unknown) => (result === target ? standIn : result);
    return new Proxy(own, {
      apply(_, __, args: unknown[]) {
        const invoke = () => Reflect.apply(own, target, args);
        return typeof name === 'symbol' || name === NAMELESS
          ? invoke()
          : fluent(advise(hooks, { method: name, args }, invoke));
      },
    });
  }

  // The proxy stands on a blank, because one on a frozen target could not swap its methods.
  const standIn = new Proxy((Array.isArray(target) ? [] : {}) as T, {
    get(_, name) {
      if (name === TAG) return tag;
      const own: unknown = Reflect.get(target, name);
      if (typeof own !== 'function' || name === 'constructor') return own;
      if (methods.get(name)?.own !== own)
        methods.set(name, { own, wrapped: wrap(name, own as Method) });
      return methods.get(name)!.wrapped;
    },
    set: (_, name, value) => Reflect.set(target, name, value),
    has: (_, name) => name in target,
    ownKeys: () => Reflect.ownKeys(target),
    deleteProperty: (_, name) => Reflect.deleteProperty(target, name),
    defineProperty: (_, name, descriptor) => Reflect.defineProperty(target, name, descriptor),
    getPrototypeOf: () => Reflect.getPrototypeOf(target),
    getOwnPropertyDescriptor(blank, name) {
      const descriptor = Reflect.getOwnPropertyDescriptor(target, name);
      const fixed = Reflect.getOwnPropertyDescriptor(blank, name); // An array's length.
      return fixed
        ? { ...fixed, value: descriptor!.value }
        : descriptor && { ...descriptor, configurable: true };
    },
  });
  return standIn;
}

function advise(hooks: AspectHooks, call: AspectCall, invoke: () => unknown): unknown {
  const succeed = (result: unknown) => {
    try {
      hooks.afterSuccess?.({ ...call, result });
    } finally {
      hooks.after?.({ ...call, result });
    }
    return result;
  };
  const rethrow = (error: unknown) => {
    try {
      hooks.afterError?.({ ...call, error });
    } finally {
      hooks.after?.({ ...call, error });
    }
    throw error;
  };

  hooks.before?.(call);
  let outcome;
  try {
    outcome = invoke();
  } catch (error) {
    return rethrow(error);
  }
  return isPromise(outcome) ? outcome.then(succeed, rethrow) : succeed(outcome);
}
