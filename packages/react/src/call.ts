import type { Injector, Lifetime } from '@ninelives/api';
import { fail } from './errors.js';

/** The names of a delegate's methods. */
export type MethodOf<Delegate> = {
  [Name in keyof Delegate]-?: Delegate[Name] extends (...args: never) => unknown ? Name : never;
}[keyof Delegate];
export type ArgumentsOf<Method> = Method extends (...args: infer Args) => unknown ? Args : never;
export type ResultOf<Method> = Method extends (...args: never) => infer Result ? Result : never;

/** What a hook asks for. */
export interface Call {
  readonly injector: Injector<unknown>;
  /** A method of the delegate, or a function that selects from it. */
  readonly selection: PropertyKey | ((delegate: never, lifetime: Lifetime) => unknown);
  /** The arguments of the method, or the deps of the function. */
  readonly args: readonly unknown[];
}

export function perform({ injector, selection, args }: Call, lifetime: Lifetime): unknown {
  return injector.injectWith(lifetime, (delegate) => {
    if (typeof selection === 'function') return selection(delegate as never, lifetime);
    const method = (delegate as Record<PropertyKey, unknown> | undefined)?.[selection];
    return typeof method === 'function'
      ? method.apply(delegate, args)
      : fail('BAD_ARGUMENT', `${injector.name}.${String(selection)} to be a method`);
  });
}
