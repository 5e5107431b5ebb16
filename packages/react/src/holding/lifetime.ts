import type { OwnedLifetime, Registry, Seam } from '@ninelives/api';
import { clockOf } from '../basics/clock.js';
import { development } from '../development/index.js';

export type ScreenLifetime = OwnedLifetime & Seam.OwnedHandle;

/** Opens a lifetime that holds `scope` itself, so that it can outlast the provider which opened that. */
export function openLifetime(
  registry: Registry,
  name: string,
  scope: Seam.OpenScope | undefined,
): ScreenLifetime {
  const lifetime = registry.open(name) as ScreenLifetime;
  // Core's warnings set timers, which a server must not have.
  if (development) lifetime.seam().registry.tree.mayBeOnServer = !clockOf(registry).isRunning;
  try {
    if (scope) lifetime.seam().joinScope(scope);
  } catch (error) {
    void lifetime.dispose();
    throw error;
  }
  return lifetime;
}
