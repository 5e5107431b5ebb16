import { badArgument } from './errors.js';
import type { Lifetime, OwnedLifetime } from './lifetime.js';
import type { Registry } from './registry.js';
import type { Seam } from './seam.js';

/**
 * Runs `work` at once, in a new child of `parent` that holds what it reads until its result has
 * settled. It is for code that a library calls outside any injection: a thunk, a loader, a `queryFn`.
 *
 * The call lets go sooner if `parent` ends, `signal` aborts, or something that it holds is evicted.
 * Its promise still settles as `work` does. After an `await`, read with `lifetime.run`.
 *
 * @example
 * ```ts
 * const user = currentLifetime(); // In the builder of the component that owns the query client.
 * const queryFn = ({ signal }) => withLifetime(user, () => provider.project(id).repo().list(signal));
 * ```
 */
export async function withLifetime<T>(
  parent: Registry | Lifetime,
  work: (lifetime: Lifetime) => T,
  options: {
    /** Ends the call's lifetime. If it has aborted already, the call rejects and `work` is not run. */
    signal?: AbortSignal;
  } = {},
): Promise<Awaited<T>> {
  checkArguments(parent, work, options);
  const { signal } = options;
  if (signal?.aborted) throw reasonOf(signal);

  const lifetime = parent.open('withLifetime', { signal }) as CallLifetime;
  try {
    return await untilEvicted(lifetime, () => lifetime.run(() => work(lifetime)));
  } finally {
    void lifetime.dispose();
  }
}

type CallLifetime = OwnedLifetime & Seam.OwnedHandle;

function checkArguments(parent: Partial<Lifetime> | undefined, work: unknown, options: unknown) {
  if (typeof parent?.open !== 'function') badArgument('parent');
  if (typeof work !== 'function') badArgument('work');
  if (typeof options !== 'object' || !options) badArgument('options');
  if ('aborted' in options) badArgument('options, which should be { signal }');
}

/** React Native's signals have no reason. */
function reasonOf({ reason }: AbortSignal): unknown {
  if (reason !== undefined) return reason;
  return Object.assign(Error('The call was aborted'), { name: 'AbortError' });
}

/** Ends a call's lifetime if something that it holds is evicted, though not under its work's feet. */
function untilEvicted<T>(lifetime: CallLifetime, call: () => T): T {
  let isEvicted = false;
  const follower = { noteEvicted: () => void (isEvicted = true) };
  lifetime.seam().follower = follower;
  const result = call();
  follower.noteEvicted = () => void lifetime.dispose();
  if (isEvicted) follower.noteEvicted();
  return result;
}
