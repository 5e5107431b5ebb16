'use client';

import type { Registry } from '@ninelives/api';
import { useServerInsertedHTML } from 'next/navigation.js';
import { useState } from 'react';
import { receiveHandover } from './browser/receive.js';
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
  // Next replaces this test, and so keeps the sending half out of the browser's bundle.
  const [insert] = useState(() =>
    typeof window === 'undefined' ? sendWithNext(registry) : receiveOnce(registry),
  );
  useServerInsertedHTML(() => insert?.());
}

/** Not in state, which React discards if a first render suspends, and StrictMode makes twice. */
const receiving = /* @__PURE__ */ new WeakSet<Registry>();

function receiveOnce(registry: Registry): undefined {
  if (receiving.has(registry)) return;
  receiveHandover(registry);
  receiving.add(registry);
}
