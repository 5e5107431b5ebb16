import type { Registry } from '@ninelives/api';
import {
  createElement,
  useEffect,
  useMemo,
  useState,
  type ReactElement,
  type ReactNode,
} from 'react';
import { fail } from './errors.js';
import { forget } from './failures.js';
import { HostContext, memoryOf, type Host } from './host.js';

/** React may commit a finished tree some 300 ms late, without rendering it again. */
const LATEST_COMMIT = 500;

/** Gives the hooks below it their registry. It never disposes the registry: its maker does. */
export function RegistryProvider(props: {
  /** A new one moves every screen to it. */
  registry: Registry;
  /** Milliseconds until a render that never committed is released. Default 30,000, at least 500. */
  abandonAfter?: number;
  children?: ReactNode;
}): ReactElement {
  const { registry, abandonAfter = 30_000, children } = props;
  if (!(registry as Registry | undefined)?.keyOf) fail('BAD_ARGUMENT', 'a registry');
  if (!(abandonAfter >= LATEST_COMMIT)) fail('BAD_ARGUMENT', 'abandonAfter to be 500 or more');

  const [root] = useState(props);
  const [probe, show] = useState<ReactNode>();
  const host = useMemo<Host>(
    () => ({ registry, memory: memoryOf(registry), abandonAfter, root }),
    [registry, abandonAfter, root],
  );
  useEffect(() => attach(host, show), [host]);
  return createElement(HostContext.Provider, { value: host }, children, probe);
}

function attach(host: Host, show: Host['show']): () => void {
  host.show = show;
  return () => {
    host.show = undefined;
    // Any failure has gone to an error boundary above the provider, or has no screen left.
    for (const [key, failure] of host.memory.failures) forget(host, key, failure);
  };
}
