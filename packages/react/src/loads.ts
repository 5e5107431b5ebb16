import type { OwnedLifetime } from '@ninelives/api';
import { memoryOf, type Host, type Memory } from './host.js';
import type { Injection } from './injection.js';

/** The one injection behind all callers with an equal request. It ends with the last of them. */
export interface SharedInjection {
  readonly lifetime: OwnedLifetime;
  readonly callers: Set<Injection>;
  result?: unknown;
  /** Its callers had to wait for it, and the value has come. */
  arrived?: boolean;
  /** Set while loading. It never rejects. */
  loading?: Promise<unknown>;
}

/** What `useSuspenseInjected` remembers of a registry. */
export interface Loads {
  readonly shared: Map<unknown, SharedInjection>;
  /** The values of the promises that have been waited for. */
  readonly resolved: WeakMap<object, unknown>;
  /** The latest requests whose values were released before any caller had committed. */
  readonly expired: Set<string>;
  /** The callers that were given such a request's new value in this turn, and have not committed. */
  readonly reloaded: Set<Injection>;
}

export function loadsOf({ registry }: Host): Loads {
  const memory: Memory & { loads?: Loads } = memoryOf(registry);
  return (memory.loads ??= {
    shared: new Map(),
    resolved: new WeakMap(),
    expired: new Set(),
    reloaded: new Set(),
  });
}
