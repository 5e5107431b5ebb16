import { Container } from 'inversify';
import { Item } from '../services/item.js';
import { PAGE } from '../services/page.js';
import { APP, ROOM } from '../services/room.js';

export function screen() {
  const app = new Container({ defaultScope: 'Singleton' });
  for (const { name, make, needs } of APP) app.bind(name).toResolvedValue(make, needs);
  return (id) => {
    const room = new Container({ parent: app, defaultScope: 'Singleton' });
    room.bind('id').toConstantValue(id);
    for (const { name, make, needs } of ROOM) {
      room
        .bind(name)
        .toResolvedValue(make, needs)
        .onDeactivation((service) => service.dispose());
    }
    const model = room.get('model');
    room.unbindAll();
    return model;
  };
}

export function graph() {
  // Compiles each plan to a function. That pays in a container that lasts, as this one does.
  const container = new Container({ jitless: false });
  for (const { name, make, needs } of PAGE) container.bind(name).toResolvedValue(make, needs);
  return () => container.get('page');
}

export function define(names) {
  const container = new Container({ defaultScope: 'Singleton' });
  names.forEach((name, index) => container.bind(name).toDynamicValue(() => new Item(index)));
  return (index) => container.get(names[index]);
}

export function read() {
  const container = new Container({ jitless: false });
  container
    .bind('item')
    .toResolvedValue(() => new Item(0))
    .inSingletonScope();
  return () => container.get('item');
}
