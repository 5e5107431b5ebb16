'use client';

import type { Registry } from '@ninelives/api';
import { ServerInsertedHTMLContext, useServerInsertedHTML } from 'next/navigation.js';
import { useContext, useState } from 'react';
import { receiveOnce } from './browser/receive-once.js';
import { reportPagesRouter, sendWithNext } from './server/next-html.js';

/**
 * Hands what `handOver` loads on a Next.js server to the browser. Call it right after `useRegistry`.
 * It needs the App Router. The visitor can read all that is handed over.
 *
 * @example
 * ```tsx
 * const registry = useRegistry(requestId, createRegistry);
 * useHandover(registry);
 * ```
 */
export function useHandover(registry: Registry): void {
  const canInsert = useContext(ServerInsertedHTMLContext) !== null;
  const [insert] = useState(() => {
    if (typeof window !== 'undefined') return receiveOnce(registry);
    return canInsert ? sendWithNext(registry) : reportPagesRouter(registry);
  });
  useServerInsertedHTML(() => insert?.());
}
