import type { Registry } from '@ninelives/api';
import * as React from 'react';
import type { Failures } from './failures.js';
import type { Injection } from './injection.js';

/**
 * What the binding remembers of a registry. It hangs off the registry, as React discards the state
 * of all that has not committed, a RegistryProvider's included.
 */
export interface Memory {
  /** Rendered, and not committed. */
  readonly attempts: Set<Injection>;
  readonly failures: Failures;
}

/** What a RegistryProvider tells the hooks below it. */
export interface Host extends Memory {
  readonly registry: Registry;
  readonly abandonAfter: number;
  /** Stands for the React root: the same over the retries of a provider that has not committed. */
  readonly root: object;
  /** Renders a node beside the provider's children. Set once the provider has committed. */
  show?: (node: React.ReactNode) => void;
}

export const HostContext = /* @__PURE__ */ React.createContext<Host | undefined>(undefined);

export const memoryOf = (registry: Registry & { react?: Memory }): Memory =>
  (registry.react ??= { attempts: new Set(), failures: new Map() });
