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
  if (promisesOf(signature.registry).size > 0) {
    const key = keyOf(signature, request);
    const earlier =
      repeatRejection(key, signature, request) ??
      (isMounted ? undefined : keptForRetry(key, signature));
    if (earlier) return earlier;
  }

  const injection = new Injection(signature, request);
  if (!isPromise(injection.result)) return injection;
  const key = keyOf(signature, request, injection);
  // A select function with no source text has its key only now.
  const rejected = repeatRejection(key, signature, request);
  if (rejected) injection.end();
  else follow(injection, injection.result, key, host.root);
  return rejected ?? injection;
}

/** Only its source text tells one select function from another. Hermes keeps none, so there its reads do. */
function keyOf({ key }: Signature, { select }: Request, made?: Injection): string {
  const source = select ? String(select) : '';
  const isOpaque = /\[(native |byte)code]/.test(source);
  return key + source + (isOpaque && made ? `:${readsOf(made).map((read) => read.path?.())}` : '');
}

/** An injection that gives the rejected promise of an earlier render again, if that still stands. */
function repeatRejection(
  key: string,
  signature: Signature,
  request: Request,
): Injection | undefined {
  const { registry } = signature;
  const rejected = promisesOf(registry).has(key) && failuresOf(registry).recall(key);
  return rejected
    ? new Injection(signature, { ...request, run: () => rejected.reason })
    : undefined;
}

/** What an earlier render of a mount had, if a refresh has replaced that since. */
function keptForRetry(key: string, { registry }: Signature): Injection | undefined {
  const earlier = promisesOf(registry).get(key);
  return earlier?.isStale && earlier.isAwaited && isOfSharedDep(earlier) ? earlier : undefined;
}

/** The screen may give the promise to `use`, and then does not render again until it has settled. */
function follow(injection: Injection, promise: Promise<unknown>, key: string, root: object): void {
  const { registry } = injection.signature;
  const failures = failuresOf(registry);
  const marked = promise as Seam.MarkedPromise;
  remember(injection, key);
  if (marked.status === 'fulfilled') return;

  function settle(): void {
    development?.actTurnsOf(registry).noteWake();
    injection.settle();
  }
  function noteRejection(reason: unknown): void {
    // React marks what `use` waits for. An abort is no failure, nor is a load that starts over.
    if (!marked.status || injection.hasCommitted || !injection.isFresh) return;
    if (injection.replaces?.outlast(reason, injection)) injection.end();
    else if (!failures.stands(key)) failures.begin(key, injection.lifetime.seam())(promise, root);
  }
  injection.begin(promise);
  promise.then(settle, settle);
  promise.then(() => failures.forget(key), noteRejection);
}

function remember(injection: Injection, key: string): void {
  const promises = promisesOf(injection.signature.registry);
  // React can't be woken while `use` waits, so a render that has its value is taken to be wanted.
  injection.isAttempted = true;
  promises.set(key, injection);
  injection.onLeave = () => {
    if (promises.get(key) === injection) promises.delete(key);
  };
}

function isOfSharedDep(injection: Injection): boolean {
  return readsOf(injection).some(
    ({ value, kind }) => value === injection.result && kind !== 'newDep',
  );
}

function readsOf({ lifetime }: Injection): Seam.Hold['held'][] {
  const reads = [];
  for (let hold = lifetime.seam().firstHold; hold; hold = hold.nextHold) reads.push(hold.held);
  return reads;
}
