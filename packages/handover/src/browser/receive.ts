import type { Registry } from '@ninelives/api';
import { attach, seamOf } from '../attachment.js';
import { mistake } from '../errors.js';
import { Inbox } from './inbox.js';
import { afterLoad, readPage } from './page.js';

/** How long a value that nothing has taken outlasts the loading of the page. */
const LAPSE_AFTER = 10_000;

/**
 * Has `handOver` give what the server wrote into the page. Call it in the browser, in the tick that
 * makes the registry, and before you hydrate. Only the page's first registry gets the values.
 *
 * @example
 * ```tsx
 * const registry = createRegistry();
 * receiveHandover(registry);
 * hydrateRoot(document, <Page registry={registry} />);
 * ```
 */
export function receiveHandover(registry: Registry): void {
  const seam = seamOf(registry);
  if (typeof document === 'undefined') {
    throw mistake('BAD_ARGUMENT', 'receiveHandover needs a page. A server calls sendHandover');
  }
  attach(seam, () => {
    const inbox = new Inbox(seam);
    readPage(inbox);
    afterLoad(LAPSE_AFTER, () => inbox.lapse());
    return inbox;
  });
}
