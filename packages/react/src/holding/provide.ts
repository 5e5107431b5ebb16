import * as React from 'react';
import { useMount } from './use-mount.js';
import { HostContext, type Host } from './host.js';

/** Gives `host` to `children`. When it goes, so do the renders below it that have not committed. */
export function useProvided(host: Host, ...children: React.ReactNode[]): React.ReactElement {
  useMount(host);
  return React.createElement(HostContext.Provider, { value: host }, ...children);
}
