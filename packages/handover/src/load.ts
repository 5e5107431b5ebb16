/*
 * A load must read no dep: the browser would skip that read, and so miss the dep's invalidation. It
 * runs in a lifetime of its own, which shows what it reads. `lifetime.run` gets round that, so the
 * holds of the factory's lifetime are counted too.
 */
import type { Lifetime, Seam } from '@ninelives/api';
import { misuse } from './errors.js';

export interface Call {
  readonly lifetime: Lifetime;
  readonly dep: Seam.DepLifetime;
  readonly name: string;
  readonly load: () => Promise<unknown>;
}

/**
 * Calls `load`. If that reads a dep, this throws, or after an `await` rejects.
 *
 * @param promise - What `handOver` returns.
 */
export function runLoad({ lifetime, dep, name, load }: Call, promise: unknown): Promise<unknown> {
  const own = lifetime.open(`handOver ${name}`);
  const ownSeam = (own as typeof own & Seam.Handle).seam();
  let factoryReads = countReads(dep);

  function refuseReads(mayBeTheFactory: boolean): void {
    if (!ownSeam.firstHold && (mayBeTheFactory || countReads(dep) <= factoryReads)) return;
    throw misuse('BAD_ARGUMENT', name, 'has a load that reads a dep. Read it in the factory');
  }

  // The factory may read more before it returns. This runs after that, and before `load` goes on.
  void Promise.resolve().then(() => (factoryReads = countReads(dep)));
  const loading = new Promise((resolve) => resolve(own.run(load))).then((value) => {
    refuseReads(dep.value !== promise); // A factory that gave another promise may still be at work.
    return value;
  });
  loading.then(own.dispose, own.dispose);
  refuseReads(false);
  return loading;
}

function countReads(dep: Seam.DepLifetime): number {
  let count = 0;
  for (let hold = dep.firstHold; hold; hold = hold.nextHold) if (hold.kind === 'uses') count++;
  return count;
}
