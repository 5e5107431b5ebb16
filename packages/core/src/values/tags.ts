/** The key of our one field on a dep, a wrapper, a provider or an aspect. None of the user's can clash. */
export const TAG = /* @__PURE__ */ Symbol('ninelives');

interface Tagged<T> {
  [TAG]?: T;
}

export function tag<T extends object>(value: T, label: object): T {
  (value as Tagged<object>)[TAG] = label;
  return value;
}

/** What a value is tagged with, if that is a `Class`. A proxy may answer anything, or throw. */
export function tagOf<T>(value: unknown, Class: abstract new (...args: never) => T): T | undefined {
  try {
    const tag = (value as Tagged<unknown> | undefined)?.[TAG];
    return tag instanceof Class ? tag : undefined;
  } catch {
    return undefined;
  }
}

/** The tag of an aspect. */
export class StandIn {
  constructor(readonly target: object) {}
}

/** A value itself, or the one behind it if it is an aspect. */
export function targetOf(value: object): object {
  return tagOf(value, StandIn)?.target ?? value;
}
