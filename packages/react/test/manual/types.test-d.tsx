// What docs/typescript.md says will and will not compile.
import type { Injector, Registry } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry } from '@ninelives/core';
import { useInjected } from '@ninelives/react';
import { expectTypeOf, test } from 'vitest';

declare const Settings: Injector<{
  title(): string;
  get<T>(name: string, fallback: T): T;
  find(name: string): string;
  find(index: number): number;
}>;

test('a generic or overloaded method keeps its types only in the select form', () => {
  expectTypeOf(useInjected(Settings, 'get', 'size', 50)).toBeUnknown();
  expectTypeOf(useInjected(Settings, (all) => all.get('size', 50), [])).toBeNumber();
  // @ts-expect-error Only the last overload is seen.
  useInjected(Settings, 'find', 'size');
  expectTypeOf(useInjected(Settings, (all) => all.find('size'), [])).toBeString();
});

test('the bare DependencyRegistry type is one with no provider', () => {
  class AppProvider extends ComponentProvider {}
  const registry = new DependencyRegistry(new AppProvider());
  expectTypeOf(registry).toExtend<Registry>();
  expectTypeOf(registry).toExtend<DependencyRegistry<unknown>>();
  expectTypeOf(registry).not.toExtend<DependencyRegistry>();
});
