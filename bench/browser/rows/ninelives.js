import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, keyedDep, rcDep, refresh } from '@ninelives/core';
import { RegistryProvider, useSuspenseInjected } from '@ninelives/react';
import { createElement } from 'react';

const RowsInjector = new Injector('rows');

export function setUp(load) {
  class RowsProvider extends ComponentProvider {
    table = this.componentWrapper(() => ({ row: keyedDep((id) => rcDep(() => load(id))) }));
  }
  const registry = new DependencyRegistry(new RowsProvider());
  const { row } = registry.create((provider) => provider.table());
  registry.register(RowsInjector, () => ({ row }));
  return {
    wrap: (children) => createElement(RegistryProvider, { registry }, children),
    useRow: (id) => useSuspenseInjected(RowsInjector, 'row', id),
    refreshOne: (id) => refresh(row, id),
    refreshAll: () => refresh(row),
  };
}
