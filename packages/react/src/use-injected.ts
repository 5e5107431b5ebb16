import type { Injector, Lifetime } from '@ninelives/api';
import { development } from './development/index.js';
import { badArgument } from './calls/errors.js';
import { injectOwn } from './holding/own.js';
import { useInjection } from './holding/use-injection.js';
import { useHost } from './holding/host.js';
import { checkInjector } from './calls/call.js';
import { MethodRequest } from './calls/method-request.js';
import type { ArgumentsOf, MethodOf, ResultOf } from './calls/call.js';
import type { Request } from './requests/request.js';

type Select<Delegate, Result> = (delegate: Delegate, lifetime: Lifetime) => Result;

/**
 * What follows a select function. After the name of a method it is a list that no call has, since
 * TypeScript is silent on an overload whose length is wrong. So its error names the real mistake.
 */
type AfterSelect<MethodName> = [MethodName] extends [never]
  ? [deps: readonly unknown[]]
  : [never, never, never, never, never, never, never, never];

/**
 * A call that lacks `deps` is too short for the select form, so the method form reports it. This
 * words that error, and is `never` beside the name of a method. TypeScript infers `Given` from the
 * argument, through the `Extract`, or leaves it `never` for a function with untyped parameters.
 */
type SelectWithoutDeps<Delegate, Given> = [Given] extends [never] | [(...args: never) => unknown]
  ? Select<Delegate, unknown> & 'a select function needs deps after it, as in useMemo'
  : Extract<Given, never>;

/**
 * Selects from an injector's delegate, and holds what that reads while the screen is mounted. It
 * injects again when `deps` change, so list all that `select` uses, as for `useMemo`.
 */
export function useInjected<Delegate, Result, MethodName extends string = never>(
  injector: Injector<Delegate>,
  select: Select<Delegate, Result> | `${MethodName}`,
  ...rest: AfterSelect<MethodName>
): Result;
/**
 * Calls a method of an injector's delegate, and holds what that reads while the screen is mounted.
 * It injects again when an argument changes; plain objects, arrays and dates compare by content.
 *
 * @example
 * ```ts
 * const room = useInjected(ChatInjector, 'room', id);
 * ```
 */
export function useInjected<Delegate, Method extends MethodOf<Delegate> = never, Given = Method>(
  injector: Injector<Delegate>,
  method: Method | SelectWithoutDeps<Delegate, Given>,
  ...args: ArgumentsOf<Delegate[Method]>
): ResultOf<Delegate[Method]>;
export function useInjected(
  injector: Injector<unknown>,
  selection: PropertyKey | ((delegate: unknown, lifetime: Lifetime) => unknown),
  ...args: unknown[]
): unknown {
  const host = useHost();
  const edition = development?.useEdition();
  checkInjector(injector);
  const { name } = injector;

  let request: Request;
  if (typeof selection === 'function') {
    const [deps] = args;
    if (!Array.isArray(deps)) badArgument('deps');
    // It may use any injector through its lifetime, so every scope around it matters.
    const run = (lifetime: Lifetime) => injector.injectWith(lifetime, selection);
    request = {
      kind: 'select',
      name,
      select: selection,
      args: deps,
      scope: host.scope,
      edition,
      run,
    };
  } else {
    request = new MethodRequest('method', injector, selection, args, host.scopeOf(injector));
  }
  return useInjection(host, request, injectOwn).result;
}
