// Calling a delegate's method by its name.
import type { Injector, Lifetime, Seam } from '@ninelives/api';
import { badArgument } from './errors.js';

/** The names of a delegate's methods. The `&` makes an error list them, and not this type's name. */
export type MethodOf<Delegate> = {
  [Name in keyof Delegate]-?: Delegate[Name] extends (...args: never) => unknown ? Name : never;
}[keyof Delegate] &
  keyof Delegate;
export type ArgumentsOf<Method> = Method extends (...args: infer Args) => unknown ? Args : never;
export type ResultOf<Method> = Method extends (...args: never) => infer Result ? Result : never;

export function checkInjector(injector: Partial<Injector<unknown>> | undefined): void {
  if (!injector?.injectWith) badArgument('injector');
}

export function callMethod(
  injector: Injector<unknown>,
  method: PropertyKey,
  args: readonly unknown[],
  lifetime: Lifetime,
): unknown {
  return injector.injectWith(lifetime, (delegate) => {
    const member = (delegate as Record<PropertyKey, unknown> | undefined)?.[method];
    if (typeof member !== 'function') badArgument('method', `${injector.name}.${String(method)}`);
    return Reflect.apply(member, delegate, args);
  });
}

/** If `error` is a NOT_LOADED, the injector whose chunk is missing. */
export function unloadedBy(error: unknown): Injector<unknown> | undefined {
  return (error as Partial<Seam.NotLoaded> | undefined)?.unloaded as Injector<unknown> | undefined;
}
