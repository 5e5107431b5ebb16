import type { Registry } from '@ninelives/api';
import { createContext, useContext, type ReactNode } from 'react';
import { fail } from './errors.js';
import type { Failure } from './failures.js';
import type { Changes, Injection } from './injection.js';
import type { SharedInjection } from './use-suspense-injected.js';

/**
 * What the binding remembers of a registry. It hangs off the registry, as React discards the state
 * of all that has not committed, a RegistryProvider's included.
 */
export interface Memory {
  /** Counts renders, to tell which came before a commit. */
  renders: number;
  /** Rendered, and not committed. */
  readonly attempts: Set<Injection>;
  /** What is to be tidied in the coming microtask. */
  changes?: Changes;
  readonly failures: Map<unknown, Failure>;
  /** These two are made by `useSuspenseInjected`. */
  shared?: Map<unknown, SharedInjection>;
  resolved?: WeakMap<object, unknown>;
}

/** What a RegistryProvider tells the hooks below it. */
export interface Host {
  readonly registry: Registry;
  readonly memory: Memory;
  readonly abandonAfter: number;
  /** Stands for the React root: the same over the retries of a provider that has not committed. */
  readonly root: object;
  /** Renders a node beside the provider's children. Set once the provider has committed. */
  show?: (node: ReactNode) => void;
}

export const HostContext = /* @__PURE__ */ createContext<Host | undefined>(undefined);

export function useHost(): Host {
  return useContext(HostContext) ?? fail('NO_REGISTRY', 'a RegistryProvider');
}

export function memoryOf(registry: Registry & { reactMemory?: Memory }): Memory {
  return (registry.reactMemory ??= {
    renders: 0,
    attempts: new Set(),
    failures: new Map(),
  });
}
