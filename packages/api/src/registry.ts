import type { Injector } from './injector.js';
import type { Lifetime } from './lifetime.js';

/** What screens and feature modules may know of a `DependencyRegistry`. */
export interface Registry {
  /** Opens a lifetime, which ends with the registry at the latest. */
  open: Lifetime['open'];
  /** Fetches a lazy registration ahead of its use. */
  load(injector: Injector<unknown>): Promise<void>;
  /**
   * For bindings: spells a value out, so that those which are equal as keys read the same. The
   * spelling may change in any release.
   */
  keyOf(value: unknown): string;
}
