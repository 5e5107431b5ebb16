/*
 * A closed response does not mean that nobody wants the render: Next regenerates a cached page
 * after it has sent the stale one. But it writes no HTML for the cache until all is rendered, so a
 * registry ends when the response has closed *and* the HTML has begun.
 *
 * With `cacheComponents`, Next also makes trial prerenders, which write no HTML. For those, the
 * second sign is that Next has stopped the prerender.
 */
import type { Registry } from '@ninelives/api';
import { afterResponse } from './open-requests.js';
import { pendingIo } from './prerender.js';

export type OwnedRegistry = Registry & { dispose(): Promise<void> };

/** Takes over a registry that was made for one render on the server. */
export function endWithRequest(registry: OwnedRegistry, requestId: string, giveUpAfter: number) {
  const ended = new AbortController();
  let stopWaiting!: () => void;
  const rendered = new Promise<void>((resolve) => (stopWaiting = resolve));
  pendingIo()?.catch(stopWaiting);

  afterResponse(requestId, async () => {
    const timer = giveUpAfter > LONGEST_DELAY ? undefined : setTimeout(stopWaiting, giveUpAfter);
    await rendered;
    clearTimeout(timer);
    ended.abort();
    await registry.dispose();
  });

  return { registry: abortable(registry, ended.signal), onHtml: stopWaiting };
}

/** A timer that is set for longer fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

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
