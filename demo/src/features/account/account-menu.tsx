import { useInjected, useInjectedCallback } from '@ninelives/react';
import { useSyncExternalStore } from 'react';
import { AccountInjector } from './injector.ts';
import './account.css';

export function AccountMenu() {
  const preferences = useInjected(AccountInjector, 'preferences');
  const { name } = useSyncExternalStore(preferences.subscribe, preferences.getSnapshot);
  const signOut = useInjectedCallback(AccountInjector, 'signOut');

  return (
    <div className="account">
      <bdi>{name}</bdi>
      <button className="quiet" onClick={() => signOut()}>
        Sign out
      </button>
    </div>
  );
}
