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
