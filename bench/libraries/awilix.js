import { asFunction, asValue, createContainer, InjectionMode } from 'awilix';
import { Item } from '../services/item.js';
import { PAGE } from '../services/page.js';
import { APP, ROOM } from '../services/room.js';

// Reads parameter names once, and so resolves faster than the default, a proxy.
const classic = () => createContainer({ injectionMode: InjectionMode.CLASSIC });

export function screen() {
  const app = classic();
  for (const { name, make } of APP) app.register(name, asFunction(make).singleton());
  for (const { name, make } of ROOM) {
    app.register(
      name,
      asFunction(make)
        .scoped()
        .disposer((service) => service.dispose()),
    );
  }
  return async (id) => {
    const room = app.createScope().register('id', asValue(id));
    const model = room.resolve('model');
    await room.dispose();
    return model;
  };
}

export function graph() {
  const container = classic();
  for (const { name, make } of PAGE) container.register(name, asFunction(make));
  return () => container.resolve('page');
}

export function define(names) {
  const container = classic();
  names.forEach((name, index) => {
    container.register(
      name,
      asFunction(() => new Item(index), { lifetime: 'SINGLETON' }),
    );
  });
  return (index) => container.resolve(names[index]);
}

export function read() {
  const container = classic().register('item', asFunction(() => new Item(0)).singleton());
  return () => container.resolve('item');
}
