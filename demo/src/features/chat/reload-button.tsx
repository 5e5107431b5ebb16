import { useInjectedCallback } from '@ninelives/react';
import { useState } from 'react';
import { RoomInjector } from './injector.ts';

export function ReloadButton() {
  const reload = useInjectedCallback(RoomInjector, 'reload');
  // No async action: while one is pending, React holds back the router's transitions too.
  const [running, setRunning] = useState(0);

  async function onClick() {
    setRunning((count) => count + 1);
    await reload().catch(() => {}); // The history tells of a failure, in each pane that shows it.
    setRunning((count) => count - 1);
  }

  return (
    <button className="reload quiet" onClick={onClick}>
      {running > 0 ? 'Reloading…' : 'Reload'}
    </button>
  );
}
