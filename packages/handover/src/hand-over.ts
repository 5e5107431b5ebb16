import type { Lifetime, Seam } from '@ninelives/api';
import { dispatch } from './attachment.js';
import { mistake, misuse } from './errors.js';
import { claimName } from './names.js';
import { Transfer } from './transfer.js';

/**
 * Calls `load`, unless the server has done so for this page: then it gives the server's value. Return
 * its promise from the factory of a lazyDep or rcDep. The visitor can read all that is handed over.
 *
 * @param lifetime - The factory's.
 * @param name - Tells this dep from all others, on the server and in the browser.
 * @param load - Gives data, and reads no dep. Read those first, in the factory.
 *
 * @example
 * ```ts
 * const history = rcDep((lifetime) => {
 *   const api = app.api();
 *   return handOver(lifetime, 'history', () => api.history(id));
 * });
 * ```
 */
export function handOver<T>(lifetime: Lifetime, name: string, load: () => Promise<T>): Promise<T> {
  if (typeof name !== 'string' || !name) throw mistake('BAD_ARGUMENT', 'handOver needs a name');
  if (typeof load !== 'function') throw misuse('BAD_ARGUMENT', name, 'needs a function that loads');
  const dep = (lifetime as Partial<Seam.Handle> | undefined)?.seam?.();
  if (!isShared(dep)) {
    throw misuse('BAD_ARGUMENT', name, 'needs the lifetime of a lazyDep or rcDep');
  }

  const transfer = new Transfer({ lifetime, dep, name, load });
  transfer.promise.catch(claimName(dep, name));
  dispatch(transfer, dep.registry);
  if (transfer.fault) throw transfer.fault;
  return transfer.promise as Promise<T>;
}

function isShared(seam: Seam.AnyLifetime | undefined): seam is Seam.DepLifetime {
  return seam?.kind === 'lazyDep' || seam?.kind === 'rcDep';
}
