import type { Scope } from '@ninelives/api';
import * as React from 'react';
import { badArgument } from './calls/errors.js';
import { injectOwn } from './holding/own.js';
import { useInjection } from './holding/use-injection.js';
import { Host, useHost } from './holding/host.js';
import { Wait } from './waiting/wait.js';
import { useProvided } from './holding/provide.js';
import type { Request } from './requests/request.js';

/**
 * Opens a private scope for its children: one for each mount. It is also a Suspense boundary.
 *
 * @example
 * ```tsx
 * <ScopeProvider scope={WizardScope} fallback={<Spinner />}><Wizard /></ScopeProvider>
 * ```
 */
export function ScopeProvider(props: {
  scope: Scope<void>;
  fallback?: React.ReactNode;
  children?: React.ReactNode;
}): React.ReactElement;
/**
 * Opens a scope for its children. Providers with equal values share it, and a new value moves the
 * injections that depend on it.
 *
 * @example
 * ```tsx
 * <ScopeProvider scope={ProjectScope} value={id}><Outlet /></ScopeProvider>
 * ```
 */
export function ScopeProvider<Key>(props: {
  scope: Scope<Key>;
  value: NoInfer<Key>;
  children?: React.ReactNode;
}): React.ReactElement;
export function ScopeProvider(props: {
  scope: Scope<unknown> | Scope<void>;
  value?: unknown;
  fallback?: React.ReactNode;
  children?: React.ReactNode;
}): React.ReactElement {
  const { scope, fallback, children } = props;
  const outer = useHost();
  if (!(scope as Partial<Scope> | undefined)?.open) badArgument('scope');
  const { name } = scope;
  const isPrivate = !('value' in props);

  const key = (isPrivate ? [] : [props.value]) as [] | [unknown];
  const request: Request = {
    kind: 'scope',
    name,
    args: key,
    scope: outer.scope,
    run: (opening) => opening.enterScope(name, ...key),
  };
  const { lifetime } = useInjection(outer, request, injectOwn);

  // Once it has committed, its state keeps the scope over retries.
  const [mount] = React.useState({ hasCommitted: false });
  React.useInsertionEffect(() => void Object.assign(mount, { hasCommitted: true }), [mount]);
  const host = React.useMemo(() => {
    const mounting = isPrivate && !mount.hasCommitted ? new Wait(outer.registry) : undefined;
    return new Host(outer, outer, { lifetime, name, isPrivate, mounting });
  }, [outer, lifetime, name, isPrivate, mount]);

  return useProvided(
    host,
    isPrivate ? React.createElement(React.Suspense, { fallback }, children) : children,
  );
}
