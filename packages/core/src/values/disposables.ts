import { answersEverything, reallyHas } from './proxies.js';

// Where an engine lacks these symbols, compilers fall back on the registered ones.
const REGISTERED = /* @__PURE__ */ Symbol.for('Symbol.dispose');
const REGISTERED_ASYNC = /* @__PURE__ */ Symbol.for('Symbol.asyncDispose');

/** The keys of our own disposal methods. */
export const DISPOSE: typeof Symbol.dispose = (Symbol.dispose ?? REGISTERED) as never;
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = (Symbol.asyncDispose ??
  REGISTERED_ASYNC) as never;

/** A symbol that a polyfill has assigned can be assigned again. The engine's own cannot. */
const isBuiltIn = (name: string) =>
  Object.getOwnPropertyDescriptor(Symbol, name)?.writable === false;

const hasSymbols = /* @__PURE__ */ ['dispose', 'asyncDispose'].every(isBuiltIn);

/** Where a symbol is missing, a method that is written with it gets the name "undefined". */
export const NAMELESS = hasSymbols ? undefined : 'undefined';

export type Method = () => unknown;

type Methods = Partial<Record<PropertyKey, unknown>>;

/** The method by which a value disposes of itself, if it has one. */
export function disposeMethodOf(value: unknown): Method | undefined {
  const methods = value as Methods | undefined;
  try {
    const method = hasSymbols
      ? (methods?.[ASYNC_DISPOSE] ?? methods?.[DISPOSE])
      : firstMethod(methods, Reflect.get);
    if (typeof method !== 'function') return undefined;
    const real = answersEverything(value as object) ? firstMethod(methods, reallyHas) : method;
    return real as Method | undefined;
  } catch {
    // A strict proxy or a cross-origin window refuses the question, and is a value all the same.
    return undefined;
  }
}

/** A polyfill may load at any time, so a class has whichever key there was when it was defined. */
function firstMethod(
  methods: Methods | undefined,
  has: (of: object, key: PropertyKey) => unknown,
): unknown {
  if (Object(methods) !== methods) return undefined;
  const keys = [Symbol.asyncDispose, REGISTERED_ASYNC, Symbol.dispose, REGISTERED, NAMELESS];
  const found = keys.find((key) => key && has(methods!, key));
  return found && methods![found];
}

/** Gives one of our classes its methods under the symbols of a polyfill that has loaded since. */
export function followPolyfill(prototype: object): void {
  if (hasSymbols) return;
  const methods = prototype as Methods;
  if (Symbol.dispose) methods[Symbol.dispose] ??= methods[DISPOSE];
  if (Symbol.asyncDispose) methods[Symbol.asyncDispose] ??= methods[ASYNC_DISPOSE];
}
