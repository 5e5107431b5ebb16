/*
 * A screen that suspends before its first commit keeps no state, so its retry has to find the load
 * from outside. That is why all callers of `useSuspenseInjected` with equal requests share one.
 */
import type { Seam } from '@ninelives/api';
import { clockOf, soon } from '../basics/clock.js';
import { Injection } from '../holding/injection.js';
import type { Host } from '../holding/host.js';
import { perRegistry } from '../basics/per-registry.js';
import { isThenable } from '../basics/promises.js';
import type { Request, Signature } from '../requests/request.js';
import { failuresOf } from '../waiting/failures.js';
import { retriesOf, type Retries } from './retries.js';
import { Wait } from '../waiting/wait.js';

/** What is known of a promise that a method has returned. A shared dep gives the same one again. */
interface Answer {
  /** The key of the request that got it first. */
  readonly key: string;
  arrived?: { readonly value: unknown };
}

/** By the key of their request, the oldest first. */
const loadsOf = /* @__PURE__ */ perRegistry(() => new Map<string, Injection[]>());
const answersOf = /* @__PURE__ */ perRegistry(() => new WeakMap<object, Answer>());

export function findOrLoad(
  signature: Signature,
  request: Request,
  last: Injection | undefined,
  host: Host,
  isMounted: boolean,
): Injection | Wait {
  const { registry, key } = signature;
  const retries = retriesOf(signature);
  const all = loadsOf(registry).get(key);
  retries.noteRequest(key);
  // A refresh takes nothing from a render in progress. Only a mounted hook knows which load was its own.
  const known = last ?? all?.find((load) => load.isFresh || (!isMounted && load.isAwaited));
  if (known) return known;

  failuresOf(registry).throwIfFailed(key);
  const obstacle = mountingOf(host, request) ?? retries.holdBack(signature);
  if (obstacle) return obstacle;

  const injection = new Injection(signature, request);
  // Those that went stale in flight end only now, so that what both loads use is kept.
  for (const load of all ?? []) if (load.isPending && !load.isAwaited) soon(() => load.end());
  share(injection);
  if (isThenable(injection.result)) awaitResult(injection, injection.result, retries);
  return injection;
}

function share(injection: Injection): void {
  const { registry, key } = injection.signature;
  const loads = loadsOf(registry);
  const all = loads.get(key) ?? [];
  if (all.length === 0) loads.set(key, all);
  all.push(injection);
  injection.lifetime.seam().onDispose(() => {
    all.splice(all.indexOf(injection), 1);
    if (all.length === 0) loads.delete(key);
  });
}

function awaitResult(injection: Injection, promise: PromiseLike<unknown>, retries: Retries): void {
  const { signature, lifetime } = injection;
  const { registry, key } = signature;
  const earlier = answersOf(registry).get(promise);
  if (earlier && earlier.key !== key) retries.noteSharedAnswer(earlier.key);
  const marked = promise as Seam.MarkedPromise;
  const arrived = marked.status === 'fulfilled' ? marked : earlier?.arrived;
  if (arrived) {
    injection.result = arrived.value;
    return;
  }

  const answer = earlier ?? { key };
  answersOf(registry).set(promise, answer);
  const fail = failuresOf(registry).begin(key, lifetime.seam());
  const wait = new Wait(registry, () => {
    retries.noteWake(answer.key);
    // A render that is still wanted now comes back and renews its claim. The other claims run out.
    for (const claim of injection.claims) claim.resumeTimer();
  });
  const result = Promise.resolve(promise);
  injection.begin(result);
  injection.wait = wait;
  if (!earlier) retries.noteLoad(signature, wait);

  function arrive(value: unknown): void {
    injection.result = value;
    injection.settle();
  }
  result.then(
    (value) => {
      answer.arrived = { value };
      // It may be wrong, and is then never shown.
      if (injection.delay) void injection.delay.then(() => arrive(value));
      else arrive(value);
    },
    (reason) => {
      // An abort is no failure, and nor is the outcome of a load that has to start over.
      const isFailure = injection.isFresh && !injection.replaces?.outlast(reason, injection);
      if (isFailure) fail(reason, wait.root);
      injection.end();
    },
  );
}

/** The commit that a load in a private scope waits for. Until then each retry would open a new scope. */
function mountingOf(host: Host, { scope }: Request): Wait | undefined {
  // A server never commits, and retries a screen in the scope that it had.
  if (!scope || !clockOf(host.registry).isRunning) return undefined;
  let isAroundScope = false;
  for (let at: Host | undefined = host; at; at = at.outer) {
    isAroundScope ||= at.opening?.name === scope.name;
    const mounting = at.opening?.mounting;
    if (isAroundScope && mounting && !mounting.isFinished) return mounting;
  }
}
