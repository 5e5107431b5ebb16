import type { OwnedLifetime, Registry, Seam } from '@ninelives/api';
import { clockOf } from '../clock.js';
import { development } from '../development/index.js';

export type ScreenLifetime = OwnedLifetime & Seam.OpenedLifetime;

/** Opens a lifetime that holds `scope` itself, so that it can outlast the provider which opened that. */
export function openLifetime(
  registry: Registry,
  name: string,
  scope: Seam.OpenScope | undefined,
): ScreenLifetime {
  const lifetime = registry.open(name) as ScreenLifetime;
  // Core's warnings set timers, which a server must not have.
  if (development) lifetime.noteServerRender(!clockOf(registry).isRunning);
  try {
    if (scope) lifetime.joinScope(scope);
  } catch (error) {
    void lifetime.dispose();
    throw error;
  }
  return lifetime;
}
