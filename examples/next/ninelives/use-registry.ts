import type { Registry } from '@ninelives/api';
import { useServerInsertedHTML } from 'next/navigation';
import { useState } from 'react';
import { openRequests } from './open-requests';

type OwnedRegistry = Registry & { dispose(): Promise<void> };

interface Owner {
  readonly registry: Registry;
  readonly onHtml?: () => void;
}

/** Not in state, which React discards if a first render suspends, and StrictMode makes twice. */
let browserRegistry: Registry | undefined;

/**
 * Gives the page's one registry in the browser, and on the server one that ends with the request.
 *
 * @param requestId - From `trackRequest`.
 * @param giveUpAfter - How many milliseconds a render with no HTML yet may outlast its response.
 */
export function useRegistry(
  requestId: string,
  create: () => OwnedRegistry,
  giveUpAfter = 60_000,
): Registry {
  const [{ registry, onHtml }] = useState(() =>
    typeof window === 'undefined' ? forRequest(requestId, create, giveUpAfter) : forBrowser(create),
  );
  useServerInsertedHTML(() => void onHtml?.());
  return registry;
}

function forBrowser(create: () => Registry): Owner {
  return { registry: (browserRegistry ??= create()) };
}

/**
 * A closed response does not mean that nobody wants the render: Next regenerates a cached page
 * after it has sent the stale one. But it writes no HTML for the cache until all is rendered, so
 * the registry ends when the response has closed *and* the HTML has begun.
 */
function forRequest(id: string, create: () => OwnedRegistry, giveUpAfter: number): Owner {
  if (!id) throw new TypeError('useRegistry needs the id that trackRequest() returns.');
  const registry = create();
  const ended = new AbortController();
  let onHtml!: () => void;
  const htmlBegun = new Promise<void>((resolve) => (onHtml = resolve));

  async function end() {
    const timer = setTimeout(onHtml, giveUpAfter);
    await htmlBegun;
    clearTimeout(timer);
    ended.abort();
    await registry.dispose();
  }

  const cleanups = openRequests().get(id);
  if (cleanups) cleanups.push(end);
  else void end();

  return { registry: abortable(registry, ended.signal), onHtml };
}

/** Next renders on after a visitor has left. It would log each ENDED, but ignores an AbortError. */
function abortable(registry: Registry, signal: AbortSignal): Registry {
  return {
    keyOf: registry.keyOf,
    load: (injector) => registry.load(injector),
    open(name, options) {
      signal.throwIfAborted();
      return registry.open(name, options);
    },
  };
}
