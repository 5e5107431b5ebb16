import type { Injector, Lifetime, Registry } from '@ninelives/api';
import * as React from 'react';
import { badArgument } from './calls/errors.js';
import { openLifetime, type ScreenLifetime } from './holding/lifetime.js';
import { useHost } from './holding/host.js';
import { callMethod, checkInjector, unloadedBy } from './calls/call.js';
import type { ArgumentsOf, MethodOf, ResultOf } from './calls/call.js';

/**
 * Gives a function that calls a method of an injector's delegate, for event handlers and effects.
 * Each call holds what it reads until its result has settled, even if the screen goes first, or
 * until some of that is evicted.
 *
 * @example
 * ```tsx
 * const send = useInjectedCallback(ChatInjector, 'send');
 * return <button onClick={() => send(id, text)}>Send</button>;
 * ```
 */
export function useInjectedCallback<Delegate, Method extends MethodOf<Delegate>>(
  injector: Injector<Delegate>,
  method: Method,
): (...args: ArgumentsOf<Delegate[Method]>) => Promise<Awaited<ResultOf<Delegate[Method]>>>;
export function useInjectedCallback(
  injector: Injector<unknown>,
  method: PropertyKey,
): (...args: unknown[]) => Promise<unknown> {
  const host = useHost();
  checkInjector(injector);
  if (typeof method === 'function') badArgument('method');
  const { registry } = host;
  const scope = host.scopeOf(injector);

  return React.useCallback(
    async (...args) => {
      const lifetime = openLifetime(registry, `${injector.name}.${String(method)}`, scope);
      try {
        let chunk;
        while ((chunk = loadMissingChunk(registry, injector, lifetime))) await chunk;
        return await untilEvicted(lifetime, () => callMethod(injector, method, args, lifetime));
      } finally {
        void lifetime.dispose();
      }
    },
    // eslint-disable-next-line react-hooks/exhaustive-deps -- Injectors are matched by name.
    [registry, scope, injector.name, method],
  );
}

/** Ends a call's lifetime if something that it holds is evicted, though not under its method's feet. */
function untilEvicted(lifetime: ScreenLifetime, call: () => unknown): unknown {
  let isEvicted = false;
  const follower = { noteEvicted: () => void (isEvicted = true) };
  lifetime.seam().follower = follower;
  const result = call();
  follower.noteEvicted = () => void lifetime.dispose();
  if (isEvicted) follower.noteEvicted();
  return result;
}

/** Asks for the delegate alone. Trying the method instead might run a part of it twice. */
function loadMissingChunk(
  registry: Registry,
  injector: Injector<unknown>,
  lifetime: Lifetime,
): Promise<void> | undefined {
  try {
    injector.injectWith(lifetime, () => {});
  } catch (error) {
    const unloaded = unloadedBy(error);
    if (!unloaded) throw error;
    return registry.load(unloaded);
  }
}
