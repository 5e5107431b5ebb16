import type { Injector } from '@ninelives/api';
import { DependencyRegistry } from '@ninelives/core';
import { RegistryProvider } from '@ninelives/react';
import { onTestFinished } from 'vitest';

/** Any member may be left out, at any depth, also from what a method returns. */
type Part<T> = T extends (...args: infer Args) => infer Result
  ? (...args: Args) => Result extends Promise<infer Value> ? Promise<Part<Value>> : Part<Result>
  : { [Name in keyof T]?: Part<T[Name]> };

export function fake<Delegate>(injector: Injector<Delegate>, methods: NoInfer<Part<Delegate>>) {
  return (registry: DependencyRegistry) => registry.register(injector, () => methods as Delegate);
}

export function wrapperWith(...fakes: ReturnType<typeof fake>[]) {
  const registry = new DependencyRegistry();
  for (const addTo of fakes) addTo(registry);
  onTestFinished(() => registry.dispose());
  return ({ children }: { children: React.ReactNode }) => (
    <RegistryProvider registry={registry}>{children}</RegistryProvider>
  );
}
