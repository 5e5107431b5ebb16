/*
 * The injection of `useInjected` is its hook's own. But a screen may give its promise to `use`, and one
 * that suspends before its first commit keeps no state. So in two cases a retry is given what an earlier
 * render had, by the key of its request: a rejection, or it would ask again without end; and a shared
 * dep's value that a refresh has replaced since, or a waterfall would start over.
 */
import type { Seam } from '@ninelives/api';
import { perRegistry } from '../basics/per-registry.js';
import { isPromise } from '../basics/promises.js';
import { development } from '../development/index.js';
import type { Request, Signature } from '../requests/request.js';
import { failuresOf } from '../waiting/failures.js';
import type { Host } from './host.js';
import { Injection } from './injection.js';

/** The latest injection of each request that gave a promise, until that commits or ends. */
const promisesOf = /* @__PURE__ */ perRegistry(() => new Map<string, Injection>());

/** Gives a hook an injection of its own: the one from its last render, if that will do. */
export function injectOwn(
  signature: Signature,
  request: Request,
  last: Injection | undefined,
  host: Host,
  isMounted: boolean,
): Injection {
  if (last) return last;
  const earlier = fromEarlierRender(signature, request, isMounted);
  if (earlier) return earlier;
  const injection = new Injection(signature, request);
  if (isPromise(injection.result)) follow(injection, injection.result, request, host.root);
  return injection;
}

function fromEarlierRender(signature: Signature, request: Request, isMounted: boolean) {
  const promises = promisesOf(signature.registry);
  const key = promises.size > 0 && keyOf(signature, request);
  const earlier = key && promises.get(key);
  if (!earlier) return undefined;
  const rejected = failuresOf(signature.registry).recall(key);
  if (rejected) return new Injection(signature, { ...request, run: () => rejected.reason });
  const isKept = !isMounted && earlier.isStale && earlier.isAwaited && isOfSharedDep(earlier);
  return isKept ? earlier : undefined;
}

/** The screen may give the promise to `use`, and then does not render again until it has settled. */
function follow(injection: Injection, promise: Promise<unknown>, request: Request, root: object) {
  const { signature, lifetime } = injection;
  const { registry } = signature;
  const key = keyOf(signature, request);
  if (key) remember(injection, key);
  if ((promise as Seam.MarkedPromise).status === 'fulfilled') return;
  injection.begin(promise);

  function settle(): void {
    development?.actTurnsOf(registry).noteWake();
    injection.settle();
  }
  promise.then(
    () => {
      settle();
      if (key) failuresOf(registry).forget(key);
    },
    (reason) => {
      settle();
      // React marks what `use` waits for. An abort is no failure, nor is a load that starts over.
      const wasUsed = (promise as Seam.MarkedPromise).status !== undefined;
      if (!wasUsed || injection.hasCommitted || !injection.isFresh) return;
      if (injection.replaces?.outlast(reason, injection)) return injection.end();
      const failures = failuresOf(registry);
      if (key && !failures.stands(key)) failures.begin(key, lifetime.seam())(promise, root);
    },
  );
}

function remember(injection: Injection, key: string): void {
  const promises = promisesOf(injection.signature.registry);
  // React can't be woken while `use` waits, so a render that has its value is taken to be wanted.
  injection.isAttempted = true;
  promises.set(key, injection);
  injection.onLeave = () => void (promises.get(key) === injection && promises.delete(key));
}

/** Only its source text tells one select function from another, and Hermes keeps none. */
function keyOf({ key }: Signature, { select }: Request): string | undefined {
  const source = select ? String(select) : '';
  return /\[(native |byte)code]/.test(source) ? undefined : key + source;
}

function isOfSharedDep({ lifetime, result }: Injection): boolean {
  for (let hold = lifetime.seam().firstHold; hold; hold = hold.nextHold) {
    if (hold.held.value === result) return hold.held.kind !== 'newDep';
  }
  return false;
}
