import { Container, InjectionToken } from '@needle-di/core';
import { Item } from '../services/item.js';

export const cannot = {
  screen: 'it has no disposal',
  graph: 'it has singletons only',
};

export function define(names) {
  const container = new Container();
  // A token with a factory is bound at its first read, which is faster than `bind` for each.
  const tokens = names.map(
    (name, index) => new InjectionToken(name, { factory: () => new Item(index) }),
  );
  return (index) => container.get(tokens[index]);
}

export function read() {
  const container = new Container().bind({ provide: 'item', useFactory: () => new Item(0) });
  return () => container.get('item');
}
