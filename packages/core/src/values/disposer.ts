import type { Custody } from './custody.js';
import { disposeMethodOf, type Method } from './disposables.js';
import { areOneObject } from './proxies.js';
import { targetOf } from './tags.js';

/** A dep's `dispose` option. */
export type DisposeOption = ((value: never) => unknown) | false | undefined;

/** Ends the value of a dep. */
export interface Disposer {
  readonly value: unknown;
  /** The dep's option, or else the value's own method. */
  readonly end: (value: never) => unknown;
  readonly isMethod: boolean;
  /** What the dep is in charge of until then, unless another dep is. */
  readonly charge: object | undefined;
}

/** Something that a factory has read. A dep has a value, and that may have a disposal method. */
interface Source {
  readonly resolved?: unknown;
  readonly method?: unknown;
  readonly firstHold: unknown;
}

interface Hold {
  readonly held: Source;
  readonly nextHold: Hold | undefined;
}

/**
 * Gives what is to end a value that a factory has returned, if anything. The first dep to return a
 * disposable is in charge of it. Any other only passes it on, as it is or behind a proxy.
 *
 * @param method - The value's own, if it is a disposable.
 */
export function takeCharge(
  custody: Custody,
  value: unknown,
  method: Method | undefined,
  option: DisposeOption,
  holds: Hold | undefined,
): Disposer | undefined {
  const target = method && targetOf(value as object);
  const charge = target && !custody.has(target) ? target : undefined;
  if (option === false || (!option && charge && isProxyOfHeld(charge, method, holds))) {
    if (charge) custody.addForGood(charge);
    return undefined;
  }
  if (charge) custody.add(charge);
  if (option) return { value, end: option, isMethod: false, charge };
  return charge && { value, end: method!, isMethod: true, charge };
}

/** Only a value with the very same method is looked at, so most factories never get that far. */
function isProxyOfHeld(value: object, method: unknown, holds: Hold | undefined): boolean {
  for (let hold = holds; hold; hold = hold.nextHold) {
    const { held } = hold;
    if (held.method === method && areOneObject(held.resolved as object, value)) return true;
  }
  return false;
}

export function dispose(custody: Custody, { value, end, isMethod, charge }: Disposer): unknown {
  if (charge) custody.delete(charge);
  return isMethod ? Reflect.apply(end, value, []) : end(value as never);
}

/** Whether a value is a disposable that no dep is in charge of. */
export function isUnclaimed(custody: Custody, value: unknown): boolean {
  return disposeMethodOf(value) !== undefined && !custody.has(targetOf(value as object));
}
