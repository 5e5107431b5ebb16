import { RegistryProvider, useInjected } from '@ninelives/react';
import { createElement } from 'react';
import { ChatInjector, chatRegistry } from '../libraries/ninelives.js';

export const servicesPerScreen = 5;

export function setUp() {
  const registry = chatRegistry();
  return {
    wrap: (children) => createElement(RegistryProvider, { registry }, children),
    useModel: (id) => useInjected(ChatInjector, 'room', id),
  };
}
