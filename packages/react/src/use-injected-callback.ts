import { withLifetime } from '@ninelives/api';
import type { Injector, Lifetime, OwnedLifetime, Registry, Seam } from '@ninelives/api';
import * as React from 'react';
import { badArgument } from './calls/errors.js';
import { openLifetime } from './holding/lifetime.js';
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
    (...args) => call(registry, scope, injector, method, args),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- Injectors are matched by name.
    [registry, scope, injector.name, method],
  );
}

function call(
  registry: Registry,
  scope: Seam.OpenScope | undefined,
  injector: Injector<unknown>,
  method: PropertyKey,
  args: readonly unknown[],
): Promise<unknown> {
  // A call is no child of its scope's opening, since it may outlast that.
  const inScope: Pick<Registry, 'open'> = {
    open: () => openLifetime(registry, `${injector.name}.${String(method)}`, scope),
  };
  return withLifetime(inScope as Registry, (lifetime) => {
    const chunk = loadMissingChunk(registry, injector, lifetime);
    if (!chunk) return callMethod(injector, method, args, lifetime);
    return chunk.then(() => {
      const result = call(registry, scope, injector, method, args);
      void (lifetime as OwnedLifetime).dispose(); // It only had to keep the scope open until now.
      return result;
    });
  });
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
