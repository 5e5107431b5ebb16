import { after } from 'next/server.js';
import { openRequests, type Cleanup } from './open-requests.js';
import { pendingIo } from './prerender.js';
import { newRequestId } from './request-id.js';

/**
 * Gives the id by which `useRegistry` learns that this request's response has closed. Call it in
 * the root layout, or in another Server Component that is not under `'use cache'`.
 *
 * @example
 * ```tsx
 * <Providers requestId={trackRequest()}>{children}</Providers>
 * ```
 */
export function trackRequest(): string {
  const id = newRequestId();
  const cleanups: Cleanup[] = [];
  const watchResponse = () =>
    after(() => {
      openRequests().delete(id);
      return Promise.all(cleanups.map((cleanup) => cleanup()));
    });

  // Once the response has closed, `after` itself reads the clock, which would fail the prerender
  // that regenerates a page. So that is left to finish first.
  const prerender = pendingIo();
  if (prerender) void prerender.then(watchResponse, watchResponse);
  else watchResponse();

  openRequests().set(id, cleanups);
  return id;
}
