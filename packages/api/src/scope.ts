import { badArgument } from './errors.js';
import type { Lifetime, OwnedLifetime } from './lifetime.js';
import type { Registry } from './registry.js';
import type { Seam } from './seam.js';

/**
 * Gives a key, such as the current project's id, to all that is inside it. An injector that is
 * registered with the scope has a delegate for each key, so features need not pass the key down.
 *
 * @example
 * ```ts
 * export const ProjectScope = new Scope<string>('project');
 * ```
 */
export class Scope<in out Key = void> {
  /** What registries know this scope by. Unique in an app. */
  readonly name: string;

  constructor(name: string) {
    if (typeof name !== 'string' || !name) badArgument('name');
    this.name = name;
  }

  /**
   * Opens a lifetime inside the scope. Openings with equal keys and the same scope around them share
   * it. One with no key is private.
   */
  open(parent: Registry | Lifetime, key: NoInfer<Key>): OwnedLifetime;
  open(parent: Partial<Registry | Lifetime> | undefined, ...key: [] | [unknown]): OwnedLifetime {
    if (!parent?.open) badArgument('parent');
    const lifetime = parent.open(this.name) as OwnedLifetime & Seam.OwnedHandle;
    try {
      lifetime.enterScope(this.name, ...key);
    } catch (error) {
      void lifetime.dispose();
      throw error;
    }
    return lifetime;
  }
}
