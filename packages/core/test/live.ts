// What the tests of refresh, eviction and failed reads have in common.
import type { Lifetime } from '@ninelives/api';
import { deferred, inject, registry, settle } from './harness.js';
import { make } from './ledger.js';

/** Holds what `select` gives, and when that goes stale injects again before it lets go, as a screen does. */
export function follow<T>(select: () => T) {
  const follower = { value: undefined as T, moves: -1, leave: async () => {} };
  function mount() {
    const previous = follower.leave;
    const lifetime = registry.open('screen', { onStale: mount });
    follower.leave = lifetime.dispose;
    follower.moves++;
    try {
      follower.value = inject(lifetime, select);
      void Promise.resolve(follower.value).catch(() => {});
    } finally {
      void previous();
    }
  }
  mount();
  return follower;
}

/** A server that answers when the test says so. Its values are called `name 1`, `name 2`, … */
export function server(name: string) {
  const requests = [];
  const open = () => requests.filter(({ isOver }) => !isOver);

  function load({ signal }: Lifetime, ...uses) {
    const request = { ...deferred(), signal, isOver: false };
    const number = requests.push(request);
    signal.addEventListener('abort', () => request.reject(signal.reason));
    return request.promise
      .finally(() => (request.isOver = true))
      .then(() => make(`${name} ${number}`, ...uses));
  }

  return {
    load,
    requests,
    open,
    /** These settle the oldest open request, and let all that follows happen. */
    answer: () => (open()[0].resolve(), settle()),
    fail: (error: unknown) => (open()[0].reject(error), settle()),
  };
}

/** The name of the service that a value is, or resolves to. */
export const nameOf = async (value) => (await value).name;
