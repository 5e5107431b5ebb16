import { useInjectedCallback } from '@ninelives/react';
import { useTransition } from 'react';
import { RoomInjector } from './injector.ts';

/** Reloads in a transition, so the old messages stay up until the new ones have come. */
export function ReloadButton() {
  const reload = useInjectedCallback(RoomInjector, 'reload');
  const [isPending, startTransition] = useTransition();

  return (
    <button className="reload quiet" onClick={() => startTransition(reload)}>
      {isPending ? 'Reloading…' : 'Reload'}
    </button>
  );
}
