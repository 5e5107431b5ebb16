import type { Registry } from '@ninelives/api';
import { useServerInsertedHTML } from 'next/navigation.js';
import { useState } from 'react';
import { endWithRequest, type OwnedRegistry } from './request-registry.js';

/** Not in state, which React discards if a first render suspends, and StrictMode makes twice. */
let browserRegistry: Registry | undefined;

/**
 * Gives the page's one registry in the browser, and on the server one that ends with the request.
 *
 * @param requestId - From `trackRequest`.
 * @param create - Makes a new registry, with a new provider, at each call.
 * @param giveUpAfter - How many milliseconds a render with no HTML yet may outlast its response.
 *
 * @example
 * ```tsx
 * const registry = useRegistry(requestId, createRegistry);
 * return <RegistryProvider registry={registry}>{children}</RegistryProvider>;
 * ```
 */
export function useRegistry(
  requestId: string,
  create: () => OwnedRegistry,
  giveUpAfter = 60_000,
): Registry {
  if (typeof requestId !== 'string' || !requestId) refuse('the id that trackRequest() returns');
  if (typeof create !== 'function') refuse('a function that makes a registry');
  if (!(giveUpAfter >= 0)) refuse('giveUpAfter to be a number of milliseconds');

  const [{ registry, onHtml }] = useState((): { registry: Registry; onHtml?: () => void } =>
    typeof window === 'undefined'
      ? endWithRequest(make(create), requestId, giveUpAfter)
      : { registry: (browserRegistry ??= make(create)) },
  );
  useServerInsertedHTML(() => void onHtml?.());
  return registry;
}

/** Those that have been given out. One that came twice would show one user's data to another. */
const taken = /* @__PURE__ */ new WeakSet<OwnedRegistry>();

function make(create: () => OwnedRegistry): OwnedRegistry {
  const registry = create();
  if (typeof registry?.dispose !== 'function') refuse('its function to return a registry');
  if (taken.has(registry)) refuse('a new registry at each call, as requests must not share one');
  taken.add(registry);
  return registry;
}

function refuse(needed: string): never {
  const error = new TypeError(`BAD_ARGUMENT: useRegistry needs ${needed}.`);
  throw Object.assign(error, { code: 'BAD_ARGUMENT' });
}
