import {
  connectDependencies,
  connectInjector,
  useDependency,
} from '@wendellhu/redi/react-bindings';
import { createElement } from 'react';
import { appInjector, ids, roomDependencies } from '../libraries/redi.js';

export function setUp() {
  const App = connectInjector(({ children }) => children, appInjector());
  return {
    wrap: (children) => createElement(App, null, children),
    connect: (Screen, id) => connectDependencies(Screen, roomDependencies(id)),
    useModel: () => useDependency(ids.model),
  };
}
