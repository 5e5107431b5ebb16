import { Injector } from '@ninelives/api';
import { RegistryProvider, useInjected } from '@ninelives/react';
import { createElement } from 'react';
import { ChatInjector, chatRegistry } from '../libraries/ninelives.js';
import { buildTable } from './table.js';

const TableInjector = new Injector('table');

export function setUp() {
  const registry = chatRegistry().register(TableInjector, () => ({ table: buildTable }));
  return {
    wrap: (children) => createElement(RegistryProvider, { registry }, children),
    useModel: (id) => useInjected(ChatInjector, 'room', id),
    useTable: (rows) => useInjected(TableInjector, 'table', rows),
  };
}
