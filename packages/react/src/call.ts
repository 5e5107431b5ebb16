import type { Injector, Lifetime } from '@ninelives/api';
import { fail } from './errors.js';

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

type Methods = Record<PropertyKey, ((...args: unknown[]) => unknown) | undefined>;

export function perform([injector, selection, args]: Call, lifetime: Lifetime): unknown {
  return injector.injectWith(
    lifetime,
    typeof selection === 'function'
      ? selection
      : (delegate) =>
          typeof (delegate as Methods)[selection] === 'function'
            ? (delegate as Methods)[selection]!(...args)
            : fail('BAD_ARGUMENT', `${injector.name}.${String(selection)}`),
  );
}
