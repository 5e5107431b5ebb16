import type { Injector } from '@ninelives/api';
import { badArgument } from './calls/errors.js';
import { useInjection } from './holding/use-injection.js';
import { useHost } from './holding/host.js';
import { findOrLoad } from './loading/loads.js';
import { callMethod, checkInjector } from './calls/call.js';
import type { ArgumentsOf, MethodOf, ResultOf } from './calls/call.js';
import type { Request } from './requests/request.js';

/**
 * Like `useInjected`, for a method that returns a promise: it suspends until the value is there,
 * and throws a rejection to the error boundary. Callers with equal arguments share one injection.
 *
 * @example
 * ```ts
 * const history = useSuspenseInjected(ChatInjector, 'history', id);
 * ```
 */
export function useSuspenseInjected<Delegate, Method extends MethodOf<Delegate>>(
  injector: Injector<Delegate>,
  method: Method,
  ...args: ArgumentsOf<Delegate[Method]>
): Awaited<ResultOf<Delegate[Method]>> {
  const host = useHost();
  checkInjector(injector);
  if (typeof method === 'function') badArgument('method');
  const request: Request = {
    kind: 'load',
    name: injector.name,
    method,
    args,
    scope: host.scopeOf(injector),
    run: (lifetime) => callMethod(injector, method, args, lifetime),
  };
  return useInjection(host, request, findOrLoad).result as Awaited<ResultOf<Delegate[Method]>>;
}
