import { Injector } from '@ninelives/api';
import { useInjectedState } from '@ninelives/react';
import type { AppProvider } from './provider.js';

export const AppInjector = new Injector<ReturnType<AppProvider['app']>>('app');

export function Connection() {
  const { status, retry } = useInjectedState(AppInjector, 'socket');
  if (status === 'loading') return <p>Connecting…</p>;
  if (status === 'failed') return <button onClick={retry}>Try again</button>;
  return <p>{status === 'refreshing' ? 'Reconnecting…' : 'Online'}</p>;
}
