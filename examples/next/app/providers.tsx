'use client';

import { useHandover } from '@ninelives/handover/next';
import { useRegistry } from '@ninelives/next';
import { RegistryProvider } from '@ninelives/react';
import type { ReactNode } from 'react';
import { guest } from '../wiring/account';
import { createRegistry } from '../wiring/registry';

export function Providers({ requestId, children }: { requestId: string; children: ReactNode }) {
  const registry = useRegistry(requestId, () => createRegistry(guest));
  useHandover(registry);
  return <RegistryProvider registry={registry}>{children}</RegistryProvider>;
}
