import type { Registry } from '@ninelives/api';
import { createElement, useEffect, useRef, useState, type ReactElement } from 'react';
import { Monitor } from '../readings/monitor.js';
import { createIsland, type Island } from './island.js';
import { Panel } from './panel.js';

export interface DevtoolsProps {
  registry: Registry;
  /** Whether the panel starts open. After that, the tab remembers. Default: `false`. */
  defaultOpen?: boolean;
}

/** A docked panel that shows what is alive in a registry, and why. Render it after the app. */
export function Devtools({ registry, defaultOpen = false }: DevtoolsProps): ReactElement {
  const [host, setHost] = useState<HTMLElement | null>(null);
  const [startsOpen] = useState(defaultOpen);
  const island = useRef<Island>(undefined);

  useEffect(() => {
    if (!host) return;
    island.current = createIsland(host);
    return island.current.remove;
  }, [host]);

  useEffect(() => {
    if (!host) return;
    const monitor = new Monitor(registry);
    island.current!.replace(<Panel monitor={monitor} defaultOpen={startsOpen} />);
    return monitor.stop;
  }, [host, registry, startsOpen]);

  return createElement('ninelives-devtools', { ref: setHost });
}
