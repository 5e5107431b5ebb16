import { useInjectedCallback, useInjectedState } from '@ninelives/react';
import type { ReactNode } from 'react';
import { RoomInjector } from './injector.ts';

/** Offers to reload the room's history, and tells how that is going, whichever pane asked for it. */
export function Reloadable({ children }: { children: ReactNode }) {
  const { status, error } = useInjectedState(RoomInjector, 'history');
  const reload = useInjectedCallback(RoomInjector, 'reload');
  const isReloading = status === 'refreshing';
  const isFailing = isReloading && error !== undefined;
  const onClick = () => reload().catch(() => {}); // `error` tells of that.

  return (
    <>
      {isFailing && (
        <p className="failing" role="alert">
          Reload failed. Retrying…
        </p>
      )}
      {children}
      <button className="reload quiet" onClick={onClick}>
        {isReloading && !isFailing ? 'Reloading…' : 'Reload'}
      </button>
    </>
  );
}
