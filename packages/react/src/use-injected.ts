import type { Injector, Lifetime } from '@ninelives/api';
import { perform, type ArgumentsOf, type Call, type MethodOf, type ResultOf } from './call.js';
import { useInjection } from './use-injection.js';

/**
 * Calls a method of an injector's delegate, and holds what that reads while the screen is mounted.
 * It injects again when an argument changes; plain objects, arrays and dates compare by content.
 *
 * @example
 * ```ts
 * const room = useInjected(ChatInjector, 'room', id);
 * ```
 */
export function useInjected<Delegate, Method extends MethodOf<Delegate>>(
  injector: Injector<Delegate>,
  method: Method,
  ...args: ArgumentsOf<Delegate[Method]>
): ResultOf<Delegate[Method]>;
/**
 * Selects from an injector's delegate, and holds what that reads while the screen is mounted. It
 * injects again when `deps` change, so list all that `select` uses, as for `useMemo`.
 */
export function useInjected<Delegate, Result>(
  injector: Injector<Delegate>,
  select: (delegate: Delegate, lifetime: Lifetime) => Result,
  deps: readonly unknown[],
): Result;
export function useInjected(
  injector: Injector<unknown>,
  selection: Call[1],
  ...rest: unknown[]
): unknown {
  const args = typeof selection === 'function' ? (rest[0] as unknown[]) : rest;
  return useInjection([injector, selection, args], perform).result;
}
