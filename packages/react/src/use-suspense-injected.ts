import type { Injector, OwnedLifetime } from '@ninelives/api';
import { perform, type ArgumentsOf, type Call, type MethodOf, type ResultOf } from './call.js';
import { labelShared, watchLoads } from './development.js';
import { fail } from './errors.js';
import { throwIfFailed, watchLoad } from './failures.js';
import type { Host } from './host.js';
import { attempt, type Injection } from './injection.js';
import { useInjection } from './use-injection.js';

/** The one injection behind all callers with an equal request. It ends with the last of them. */
export interface SharedInjection {
  readonly lifetime: OwnedLifetime;
  readonly callers: Set<Injection>;
  value?: unknown;
  /** Set while loading. It never rejects. */
  loading?: Promise<unknown>;
}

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
  if (typeof method === 'function') fail('BAD_ARGUMENT', 'the name of a method');
  const { loading, value } = useInjection({ injector, selection: method, args }, join);
  if (loading) throw loading;
  return value as never;
}

function join(call: Call, caller: Injection): unknown {
  const { host, request } = caller;
  const all = (host.memory.shared ??= new Map<unknown, SharedInjection>());
  const key = host.registry.keyOf(request);
  watchLoads(host, call, key);
  throwIfFailed(host, key);

  const shared = all.get(key) ?? load(host, key, call);
  all.set(key, shared);
  shared.callers.add(caller);
  caller.loading = shared.loading;
  caller.lifetime.onDispose(() => {
    shared.callers.delete(caller);
    if (shared.callers.size) return;
    all.delete(key);
    void shared.lifetime.dispose();
  });
  labelShared(shared, caller);
  return shared.value;
}

function load(host: Host, key: unknown, call: Call): SharedInjection {
  const lifetime = host.registry.open(call.injector.name);
  const shared: SharedInjection = { lifetime, callers: new Set() };
  try {
    shared.value = perform(call, lifetime);
  } catch (error) {
    void lifetime.dispose();
    throw error;
  }
  const promise = shared.value as PromiseLike<unknown> | undefined;
  if (typeof promise?.then !== 'function') return shared;

  // A promise that a live dep hands out again gives its value at once, with no fallback.
  const resolved = (host.memory.resolved ??= new WeakMap());
  if (resolved.has(promise)) return { ...shared, value: resolved.get(promise) };

  const arrive = (value: unknown) => {
    resolved.set(promise, value);
    for (const waiting of [shared, ...shared.callers]) {
      waiting.value = value;
      waiting.loading = undefined;
    }
    shared.callers.forEach(attempt);
  };
  const giveUp = (error: unknown) => {
    for (const caller of shared.callers) void caller.lifetime.dispose();
    throw error;
  };
  shared.loading = watchLoad(host, key, Promise.resolve(promise).then(arrive, giveUp));
  return shared;
}
