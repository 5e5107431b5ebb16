import type { Injector } from '@ninelives/api';
import { badArgument } from './calls/errors.js';
import { useInjection } from './holding/use-injection.js';
import { useHost } from './holding/host.js';
import { findOrLoad } from './loading/loads.js';
import { checkInjector } from './calls/call.js';
import { MethodRequest } from './calls/method-request.js';
import type { ArgumentsOf, MethodOf, ResultOf } from './calls/call.js';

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
  const request = new MethodRequest('load', injector, method, args, host.scopeOf(injector));
  return useInjection(host, request, findOrLoad).result as Awaited<ResultOf<Delegate[Method]>>;
}
