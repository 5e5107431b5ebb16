import type { Lifetime } from '@ninelives/api';
import { badArgument, checkFunction } from '../basics/arguments.js';
import { Handle } from '../lifetimes/handle.js';
import { outdatingIn } from '../outdating/state.js';
import { Queues } from './queues.js';

/**
 * Gives the factory for something that can be open only once: a camera, a lock, a database file. It
 * calls `make` when the last instance with that name has closed, and fails with `BUSY` if that is still
 * in use after 5 s. Screens read one that can be replaced with `useInjectedState`.
 *
 * @example
 * ```ts
 * const camera = keyedDep((id: string) =>
 *   rcDep(exclusive('camera', () => openCamera(id)), { dispose: stopTracks }),
 * );
 * ```
 */
export function exclusive<T>(
  name: string,
  make: (lifetime: Lifetime) => T,
): (lifetime: Lifetime) => Promise<Awaited<T>> {
  if (typeof name !== 'string' || !name) badArgument('name', 'a string that is not empty');
  checkFunction('make', make);
  return async (handle): Promise<Awaited<T>> => {
    if (!(handle instanceof Handle)) badArgument('lifetime', 'that of a factory');
    const lifetime = (handle as Handle).seam().claim();
    lifetime.assertOpen();
    const turn = outdatingIn(lifetime.registry).part(Queues).join(name, lifetime);
    if (turn) await turn;
    return await handle.run(() => make(handle));
  };
}
