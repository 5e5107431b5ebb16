import type { Registry } from '@ninelives/api';
import * as React from 'react';
import { checkArgument } from './arguments.js';
import { fail } from './errors.js';
import { HostContext, memoryOf, type Host } from './host.js';

/** Gives the hooks below it their registry. It never disposes the registry: its maker does. */
export function RegistryProvider(props: {
  /** A new one moves every screen to it. */
  registry: Registry;
  /** Milliseconds until a render that never committed is released. Default 30,000, at least 500. */
  abandonAfter?: number;
  children?: React.ReactNode;
}): React.ReactElement {
  const { registry, abandonAfter = 30_000, children } = props;
  checkArgument('registry', registry);
  // React may commit a finished tree some 300 ms late, without rendering it again.
  if (!(abandonAfter >= 500)) fail('BAD_ARGUMENT', 'abandonAfter');

  const [root] = React.useState(props);
  const [probe, show] = React.useState<React.ReactNode>();
  const host = React.useMemo<Host>(
    () => ({ registry, abandonAfter, root, ...memoryOf(registry) }),
    [registry, abandonAfter, root],
  );
  React.useEffect(() => {
    // eslint-disable-next-line react-hooks/immutability -- Only promise callbacks and throws read it.
    host.show = show;
    // By then a failure has gone to an error boundary above the provider, or has no screen left.
    return () => host.failures.clear();
  }, [host]);
  return React.createElement(HostContext.Provider, { value: host }, children, probe);
}
