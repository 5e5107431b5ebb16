/*
 * A dep that returns a proxy of a value that it has read leaves that value to its own dep. Where
 * that can't be told for sure, the stand-in is disposed, and may close the value under its holders.
 */
import { disposeMethodOf } from '../values/disposables.js';
import { areOneObject } from '../values/proxies.js';
import { warnOnce, type Subject } from './warn.js';

export interface Instance {
  readonly kind: string;
  readonly recipe: Subject;
  readonly resolved: unknown;
  readonly disposer: { readonly isMethod: boolean } | undefined;
  readonly firstHold: Hold | undefined;
}

interface Hold {
  readonly held: object;
  readonly nextHold: Hold | undefined;
}

/** The value may have been taken from a property of what was read, so a few steps are searched. */
const MOST_SEARCHED = 32;

/** Warns if a dep is going to dispose what looks like a stand-in for another dep's value. */
export function checkStandIn(instance: Instance): void {
  if (!instance.disposer?.isMethod) return;
  const value = instance.resolved as object;
  const owner = depsBelow(instance).find(({ resolved }) => mayStandFor(value, resolved));
  if (!owner) return;
  warnOnce(
    instance.recipe,
    'stand-in',
    () =>
      `the value of ${instance.recipe.name()} looks like a proxy or a copy of that of ` +
      `${owner.recipe.name()}, so disposing it may close that under its other holders. If so, ` +
      'give the dep { dispose: false }. If it has something of its own to end, give it a dispose ' +
      'function.',
  );
}

export function depsBelow(instance: Instance): Instance[] {
  const found = new Set([instance]);
  for (const { firstHold } of found) {
    for (let hold = firstHold; hold && found.size <= MOST_SEARCHED; hold = hold.nextHold) {
      const held = hold.held as Instance;
      if (held.kind.endsWith('Dep')) found.add(held);
    }
  }
  return [...found].slice(1);
}

function mayStandFor(value: object, other: unknown): boolean {
  const method = disposeMethodOf(other);
  if (!method) return false;
  const original = other as object;
  try {
    if (Object.getPrototypeOf(value) !== Object.getPrototypeOf(original)) return false;
    if (String(Object.keys(value)) !== String(Object.keys(original))) return false;
    return areOneObject(original, value) || isCopy(value, original, method);
  } catch {
    return false; // A strict proxy.
  }
}

/** A sealed object can't be probed, and some stores make a copy. Either has the same content. */
function isCopy(value: object, original: object, method: unknown): boolean {
  const isWrapped = (a: unknown, b: unknown) => Object(a) === a && typeof a === typeof b;
  const hasSameContent = Object.entries(original).every(([name, part]) => {
    const copied: unknown = value[name as never];
    return Object.is(copied, part) || isWrapped(copied, part);
  });
  if (!hasSameContent) return false;
  if (!Object.isExtensible(original)) return disposeMethodOf(value) === method;
  const isOwnMethod = Object.getPrototypeOf(value) === Object.prototype;
  const hasStoresBooks = Reflect.ownKeys(value).length > Reflect.ownKeys(original).length;
  return isOwnMethod && (disposeMethodOf(value) === method || hasStoresBooks);
}
