import type { Injector, Lifetime } from '@ninelives/api';
import { checkArgument } from './arguments.js';

/** The names of a delegate's methods. */
export type MethodOf<Delegate> = {
  [Name in keyof Delegate]-?: Delegate[Name] extends (...args: never) => unknown ? Name : never;
}[keyof Delegate];
export type ArgumentsOf<Method> = Method extends (...args: infer Args) => unknown ? Args : never;
export type ResultOf<Method> = Method extends (...args: never) => infer Result ? Result : never;

/** What a hook asks for: a method and its arguments, or a select function and its deps. */
export type Call = readonly [
  injector: Injector<unknown>,
  selection: PropertyKey | ((delegate: unknown, lifetime: Lifetime) => unknown),
  args: readonly unknown[],
];

type Methods = Record<PropertyKey, (...args: unknown[]) => unknown>;

export const perform = (call: Call, lifetime: Lifetime): unknown => {
  const [injector, selection, args] = call;
  return injector.injectWith(lifetime, (delegate) => {
    if (typeof selection === 'function') return selection(delegate, lifetime);
    checkArgument('method', delegate, call);
    return (delegate as Methods)[selection]!(...args);
  });
};
