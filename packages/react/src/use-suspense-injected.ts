import type { Injector, Lifetime } from '@ninelives/api';
import * as React from 'react';
import { perform, type ArgumentsOf, type Call, type MethodOf, type ResultOf } from './call.js';
import { labelShared, nameFor, watchLoads } from './development.js';
import { fail } from './errors.js';
import { throwIfFailed, watchLoad } from './failures.js';
import type { Host } from './host.js';
import { attempt, type Injection } from './injection.js';
import { loadsOf, type SharedInjection } from './loads.js';
import { noteRelease, outlastSlowLoads } from './slow-loads.js';
import { useInjection } from './use-injection.js';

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
  if (typeof method === 'function') fail('BAD_ARGUMENT', 'method');
  return resultOf(useInjection([injector, method, args], join)) as never;
}

function resultOf(caller: Caller): unknown {
  const { loading, host } = caller;
  if (loading) host.failures.waiting = true;
  outlastSlowLoads(caller);
  // React 19 spins if two boundaries wait for thrown promises, so it is given them through `use`,
  // which it wants called at every render.
  (React as Partial<typeof React>).use?.((caller.awaited ??= loading ?? READY));
  if (loading) throw loading;
  return caller.result;
}

type Caller = Injection & { awaited?: PromiseLike<unknown> };

/** A thenable that `use` reads without suspending. */
const READY = {
  then() {},
  status: 'fulfilled',
  value: undefined,
} as unknown as PromiseLike<unknown>;

function join(call: Call, lifetime: Lifetime, caller: Injection): unknown {
  const { host, request: key } = caller;
  const all = loadsOf(host).shared;
  watchLoads(host, call, key);
  throwIfFailed(host, key);

  const shared = all.get(key) ?? load(host, key, call);
  all.set(key, shared);
  shared.callers.add(caller);
  caller.loading = shared.loading;
  lifetime.onDispose(() => {
    shared.callers.delete(caller);
    if (shared.callers.size) return;
    all.delete(key);
    noteRelease(caller);
    void shared.lifetime.dispose();
  });
  labelShared(shared, caller);
  return shared.result;
}

function load(host: Host, key: unknown, call: Call): SharedInjection {
  const lifetime = host.registry.open(nameFor(call) ?? call[0].name);
  const shared: SharedInjection = { lifetime, callers: new Set() };
  try {
    shared.result = perform(call, lifetime);
  } catch (error) {
    void lifetime.dispose();
    throw error;
  }
  const promise = shared.result as PromiseLike<unknown> | undefined;
  if (typeof promise?.then !== 'function') return shared;

  // A promise that a live dep hands out again gives its value at once, with no fallback.
  const { resolved } = loadsOf(host);
  if (resolved.has(promise)) return { ...shared, result: resolved.get(promise) };

  const arrive = (value: unknown) => {
    resolved.set(promise, value);
    shared.arrived = true;
    for (const waiting of [shared, ...shared.callers]) {
      waiting.result = value;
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
