import { InjectorProvider, useMolecule } from 'bunshi/react';
import { createElement } from 'react';
import { chatInjector, model, RoomScope } from '../libraries/bunshi.js';

export function setUp() {
  const injector = chatInjector();
  const value = () => injector;
  return {
    wrap: (children) => createElement(InjectorProvider, { value }, children),
    // Spares each screen a ScopeProvider.
    useModel: (id) => useMolecule(model, { exclusiveScope: [RoomScope, id] }),
  };
}
