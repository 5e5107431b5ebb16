// A remote object or a deep mock gives a function for any key, which says nothing of what it can do.

/** A key that no object has. */
const UNKNOWN = /* @__PURE__ */ Symbol('unknown');

export function answersEverything(value: object): boolean {
  try {
    return (value as { [UNKNOWN]?: unknown })[UNKNOWN] !== undefined;
  } catch {
    return false; // A strict proxy answers only for what it has.
  }
}

/** For a proxy that answers everything: whether the object behind it has `key`. */
export function reallyHas(proxy: object, key: PropertyKey): boolean {
  return key in proxy && !(UNKNOWN in proxy);
}

const PROBE = /* @__PURE__ */ Symbol('probe');

/**
 * Whether one is a proxy of the other, or both are proxies of a third. No question tells that, so
 * one is given a property for a moment. A copy or an heir would not have it as its own.
 */
export function areOneObject(known: object, other: object): boolean {
  try {
    Object.defineProperty(known, PROBE, { configurable: true });
    const isShared = Object.hasOwn(other, PROBE);
    Reflect.deleteProperty(known, PROBE);
    return isShared;
  } catch {
    return false; // It is sealed, or a proxy refuses.
  }
}
