'use client';

import type { Registry } from '@ninelives/api';
import { useServerInsertedHTML } from 'next/navigation.js';
import { useState } from 'react';
import { receiveOnce } from './browser/receive-once.js';
import { sendWithNext } from './server/next-html.js';

/**
 * Hands what `handOver` loads on a Next.js server to the browser. Call it right after `useRegistry`.
 * The visitor can read all that is handed over.
 *
 * @example
 * ```tsx
 * const registry = useRegistry(requestId, createRegistry);
 * useHandover(registry);
 * ```
 */
export function useHandover(registry: Registry): void {
  const [insert] = useState(() =>
    typeof window === 'undefined' ? sendWithNext(registry) : receiveOnce(registry),
  );
  useServerInsertedHTML(() => insert?.());
}
