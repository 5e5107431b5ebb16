import { badArgument } from './errors.js';
import type { Lifetime } from './lifetime.js';
import type { Seam } from './seam.js';

/**
 * A feature's request for what it needs, spelled out by the `Delegate` interface.
 *
 * @example
 * ```ts
 * export const ChatInjector = new Injector<{ room(id: string): RoomModel }>('chat');
 * ```
 */
export class Injector<Delegate> {
  /** What registries know this injector by. Unique in an app. */
  readonly name: string;
  /** Makes the delegate in a registry that has none registered. */
  readonly fallback: (() => Delegate) | undefined;

  constructor(name: string, options?: { fallback?: () => Delegate }) {
    if (typeof name !== 'string' || !name) badArgument('name');
    this.name = name;
    this.fallback = options?.fallback;
  }

  /**
   * Calls `select` with the delegate, and has `lifetime` hold all that it reads. If `select`
   * throws, what it acquired is released.
   */
  injectWith<T>(lifetime: Lifetime, select: (delegate: Delegate, lifetime: Lifetime) => T): T {
    const target = lifetime as Partial<Seam.Handle> | undefined;
    return target?.inject ? target.inject(this, select) : badArgument('lifetime');
  }
}
