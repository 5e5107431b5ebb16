import type { Registry } from '@ninelives/api';
import * as React from 'react';
import { development } from '../development/index.js';
import { failuresOf } from './failures.js';

/** Keys the probes. React 18 does not retry a boundary that suspends again in step with the screen's. */
let probes = 0;

/** Renders nothing, and suspends once. So React retries it together with a failed screen, or after it. */
function createProbe(onCommit: () => void): React.ReactNode {
  const Probe = () => React.useEffect(() => onCommit(), []);
  const SuspendsOnce = React.lazy(async () => ({ default: Probe as React.FC }));
  return React.createElement(React.Suspense, { key: ++probes }, React.createElement(SuspendsOnce));
}

/** Where a provider shows the probe for its latest failure. */
export function ProbeOutlet(props: { registry: Registry; root: object }): React.ReactNode {
  const { registry, root } = props;
  development?.useActTurns(registry);
  const [probe, setProbe] = React.useState<React.ReactNode>();
  React.useEffect(() => {
    const showProbe = (onCommit: () => void) => setProbe(createProbe(onCommit));
    const disconnect = failuresOf(registry).connect(root, showProbe);
    return () => {
      disconnect();
      setProbe(undefined); // It would keep the registry from being collected.
    };
  }, [registry, root]);
  const noteCommit = failuresOf(registry).noteRender(root);
  React.useEffect(() => noteCommit());
  return probe;
}
