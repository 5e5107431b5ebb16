import { io } from 'next/cache.js';

/**
 * With `cacheComponents`, Next cuts a prerender off at the first thing that it cannot wait for. In
 * one, `io()` stays pending until that end, and then rejects. In any other render it is fulfilled,
 * as a rule at once, and then this gives nothing.
 */
export function pendingIo(): Promise<void> | undefined {
  try {
    const promise: Promise<void> & { status?: string } = io();
    return promise.status === 'fulfilled' ? undefined : promise;
  } catch {
    // It throws in a render that has outlasted its response.
    return undefined;
  }
}
