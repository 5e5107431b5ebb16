import { useEffect, useState } from 'react';
import type { Monitor, Reading } from '../readings/monitor.js';
import { Resizer } from './resizer.js';
import { useDock } from './use-dock.js';
import { Workspace } from './workspace.js';

/** Fixed to the bottom of the window, with a spacer in the page so that it covers nothing. */
export function Panel({ monitor, defaultOpen }: { monitor: Monitor; defaultOpen: boolean }) {
  const [{ open, height }, change] = useDock(defaultOpen);
  return (
    <div className="spacer" style={open ? { height } : undefined}>
      <aside
        className="panel"
        aria-label="Ninelives devtools"
        style={open ? { height } : undefined}
      >
        {open && <Resizer height={height} onResize={(height) => change({ height })} />}
        <h2>
          <button aria-expanded={open} onClick={() => change({ open: !open })}>
            Ninelives
          </button>
        </h2>
        {open && <Live monitor={monitor} />}
      </aside>
    </div>
  );
}

function Live({ monitor }: { monitor: Monitor }) {
  // Not useSyncExternalStore, whose urgent updates would interrupt the app's transitions.
  const [reading, setReading] = useState<Reading>();
  useEffect(() => monitor.watch(setReading), [monitor]);
  return reading && <Workspace monitor={monitor} reading={reading} />;
}
