/*
 * When a screen needs two loads in a row, and each takes longer than `abandonAfter`, the first value
 * expires while the second loads, then the other way round, and the fallback stays for good. So a
 * value that has expired once already waits for the load that suspends its next render.
 */
import { attempt, type Injection } from './injection.js';
import { loadsOf } from './loads.js';
import { soon } from './timer.js';

const REMEMBERED = 32;

/** To be called when the last caller of a shared injection has let go. */
export function noteRelease({ host, request, render, loading }: Injection): void {
  const { expired } = loadsOf(host);
  expired.delete(request);
  if (render && !loading) expired.add(request);
  for (const oldest of expired) if (expired.size > REMEMBERED) expired.delete(oldest);
}

/** To be called at each render of a caller. */
export function outlastSlowLoads(caller: Injection): void {
  const { host, loading, render, request } = caller;
  const { expired, reloaded } = loadsOf(host);
  if (loading) {
    for (const earlier of reloaded) {
      soon(() => clearTimeout(earlier.timer)); // Once its attempt has set it.
      void loading.then(() => host.attempts.has(earlier) && attempt(earlier));
    }
  } else if (render && expired.has(request)) {
    reloaded.add(caller);
    soon(() => reloaded.delete(caller));
  }
}
