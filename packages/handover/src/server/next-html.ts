import type { Registry } from '@ninelives/api';
import { io } from 'next/cache.js';
import { createElement, type ReactNode } from 'react';
import { seamOf } from '../attachment.js';
import { mistake } from '../errors.js';
import { MARK, TYPE } from '../format.js';
import { attachOutbox } from './outbox.js';

/** Gives what Next is to render ahead of each piece of a page's HTML. */
export function sendWithNext(registry: Registry): () => ReactNode {
  const outbox = attachOutbox(registry);
  const maySend = askNext();

  function nextElement() {
    const json = outbox.take();
    if (!json) return null;
    const content = { __html: json };
    return createElement('script', { type: TYPE, [MARK]: '', dangerouslySetInnerHTML: content });
  }

  // Next holds its HTML back for a promise, so the values still come first.
  return maySend === true ? nextElement : () => maySend.then((may) => (may ? nextElement() : null));
}

/** There Next inserts no HTML. The page still works, as the browser loads, so this does not throw. */
export function reportPagesRouter(registry: Registry): undefined {
  const detail = 'useHandover needs the App Router. In the Pages Router nothing is handed over';
  seamOf(registry).report(mistake('BAD_ARGUMENT', detail));
}

/**
 * With `cacheComponents`, a prerender makes a shell for all visitors, which must hold no value. There
 * `io()` rejects. In any other render it is fulfilled, though in a resumed one not at once.
 */
function askNext(): true | Promise<boolean> {
  try {
    const promise: Promise<void> & { status?: string } = io();
    if (promise.status === 'fulfilled') return true;
    return promise.then(
      () => true,
      () => false,
    );
  } catch {
    return true; // It throws in a render that regenerates a page after its response.
  }
}
