// No standard lists the listeners of a signal, so those of our own signals are noted as they come.

const listenersBySignal = /* @__PURE__ */ new WeakMap<AbortSignal, Set<unknown>>();

export function watchSignal(signal: AbortSignal): void {
  const listeners = new Set<unknown>();
  listenersBySignal.set(signal, listeners);
  intercept(signal, 'addEventListener', (listener) => listeners.add(listener));
  intercept(signal, 'removeEventListener', (listener) => listeners.delete(listener));
}

function intercept(
  signal: AbortSignal,
  name: 'addEventListener' | 'removeEventListener',
  note: (listener: unknown) => void,
): void {
  const method = signal[name];
  function value(this: unknown, ...args: unknown[]): unknown {
    note(args[1]);
    return Reflect.apply(method, this, args);
  }
  Object.defineProperty(signal, name, { value, configurable: true, writable: true });
}

export function listenersOf(signal: AbortSignal): unknown[] {
  return [...(listenersBySignal.get(signal) ?? []), signal.onabort];
}
