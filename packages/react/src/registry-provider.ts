import type { Registry, Seam } from '@ninelives/api';
import * as React from 'react';
import { clockOf } from './basics/clock.js';
import { badArgument } from './calls/errors.js';
import { injectOwn } from './holding/own.js';
import { useInjection } from './holding/use-injection.js';
import { Host, HostContext } from './holding/host.js';
import { ProbeOutlet } from './waiting/probe.js';
import { useProvided } from './holding/provide.js';
import type { Request } from './requests/request.js';

/** Gives the hooks below it their registry. It never disposes the registry: its maker does. */
export function RegistryProvider(props: {
  /** A new one moves every screen to it. */
  registry: Registry;
  /** Milliseconds until a render that never committed is released. Default 30,000, at least 500. */
  abandonAfter?: number;
  children?: React.ReactNode;
}): React.ReactElement {
  const { registry, abandonAfter = 30_000, children } = props;
  if (!(registry as Partial<Registry> | undefined)?.keyOf) badArgument('registry');
  // React may commit a finished tree some 300 ms late, without rendering it again.
  if (!(abandonAfter >= 500)) badArgument('abandonAfter');

  useClockInClient(registry);
  const outer = React.useContext(HostContext);
  const [root] = React.useState(() => rootFor(props));
  const host = React.useMemo(
    () => new Host({ registry, abandonAfter, root }, outer),
    [registry, abandonAfter, root, outer],
  );
  const scope = outer?.scope;
  return useProvided(
    host,
    scope ? React.createElement(InOuterScope, { host, scope }, children) : children,
    React.createElement(ProbeOutlet, { registry, root }),
  );
}

const roots = new WeakMap<object, object>();

/** A retry has no state, but the same props. The state can't be those, or it would keep them for good. */
function rootFor(props: object): object {
  if (!roots.has(props)) roots.set(props, {});
  return roots.get(props)!;
}

const subscribeToNothing = () => () => {};
const getNothing = () => undefined;

/** Only a client asks for a store's snapshot, or commits. Whether there is a `window` says nothing. */
function useClockInClient(registry: Registry): void {
  const start = () => clockOf(registry).start();
  React.useSyncExternalStore(subscribeToNothing, start, getNothing);
  React.useInsertionEffect(start);
}

/** Carries the scope around a nested RegistryProvider over to its registry. */
function InOuterScope(props: { host: Host; scope: Seam.OpenScope; children?: React.ReactNode }) {
  const { host: outer, scope, children } = props;
  const request: Request = { kind: 'scope', name: scope.name, args: [], scope, run: getNothing };
  const { lifetime } = useInjection(outer, request, injectOwn);
  const host = React.useMemo(() => new Host(outer, outer, { lifetime }), [outer, lifetime]);
  return useProvided(host, children);
}
