// Which lifetime holds what is read now. None of this outlives a synchronous call.
import { isThenable } from '../values/promises.js';
import type { BaseLifetime } from './lifetime.js';

/** What `onError` is told has failed. */
export type Source = Pick<BaseLifetime, 'path'>;

export let current: BaseLifetime | undefined;
/** The lifetime whose disposer is running. */
export let disposing: BaseLifetime | undefined;

/** Makes a lifetime current, and returns the one to restore. */
export function makeCurrent(lifetime: BaseLifetime | undefined): BaseLifetime | undefined {
  const outer = current;
  current = lifetime;
  return outer;
}

/** Calls `work` with `lifetime` current. */
export function within<T>(lifetime: BaseLifetime | undefined, work: () => T): T {
  const outer = makeCurrent(lifetime);
  try {
    return work();
  } finally {
    makeCurrent(outer);
  }
}

/** Calls user code for `owner`, with no lifetime current. Its failure, now or later, is reported. */
export function runGuarded(
  owner: BaseLifetime,
  work: () => unknown,
  source: Source,
): Promise<unknown> | undefined {
  const outer = makeCurrent(undefined);
  const outerDisposing = disposing;
  disposing = owner;
  try {
    const outcome = work();
    return isThenable(outcome) ? reportRejection(owner, outcome, source) : undefined;
  } catch (error) {
    reportFailure(owner, error, source);
    return undefined;
  } finally {
    makeCurrent(outer);
    disposing = outerDisposing;
  }
}

function reportRejection(owner: BaseLifetime, outcome: PromiseLike<unknown>, source: Source) {
  return Promise.resolve(outcome).catch((error) => reportFailure(owner, error, source));
}

function reportFailure(owner: BaseLifetime, error: unknown, source: Source): void {
  const { registry } = owner;
  if (owner.ended) registry.tree.disposerListeners?.forEach((listener) => listener(error, owner));
  registry.report(error, source);
}
