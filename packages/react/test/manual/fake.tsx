import type { Injector } from '@ninelives/api';
import { DependencyRegistry } from '@ninelives/core';
import { RegistryProvider } from '@ninelives/react';
import { onTestFinished } from 'vitest';

/** Gives a wrapper for `render`, with a delegate that has only these methods. */
export function fake<Delegate>(injector: Injector<Delegate>, methods: NoInfer<Partial<Delegate>>) {
  const registry = new DependencyRegistry().register(injector, () => methods as Delegate);
  onTestFinished(() => registry.dispose());
  return ({ children }: { children: React.ReactNode }) => (
    <RegistryProvider registry={registry}>{children}</RegistryProvider>
  );
}
