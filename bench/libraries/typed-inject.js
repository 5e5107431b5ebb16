import { createInjector, Scope } from 'typed-inject';
import { Item } from '../services/item.js';
import { PAGE } from '../services/page.js';
import { APP, ROOM } from '../services/room.js';

for (const { make, needs } of [...APP, ...ROOM, ...PAGE]) make.inject = needs;

function provide(injector, services, scope) {
  for (const { name, make } of services) injector = injector.provideFactory(name, make, scope);
  return injector;
}

export function screen() {
  const app = provide(createInjector(), APP, Scope.Singleton);
  return async (id) => {
    const room = app.provideValue('id', id);
    const model = provide(room, ROOM, Scope.Singleton).resolve('model');
    await room.dispose();
    return model;
  };
}

export function graph() {
  const injector = provide(createInjector(), PAGE, Scope.Transient);
  return () => injector.resolve('page');
}

export function define(names) {
  const injector = names.reduce(
    (parent, name, index) => parent.provideFactory(name, () => new Item(index)),
    createInjector(),
  );
  return (index) => injector.resolve(names[index]);
}

export function read() {
  const injector = createInjector().provideFactory('item', () => new Item(0));
  return () => injector.resolve('item');
}
