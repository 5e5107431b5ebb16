import { createIdentifier, Inject, Injector, WithNew } from '@wendellhu/redi';
import { Item } from '../services/item.js';
import { Page, PAGE } from '../services/page.js';
import { APP, ROOM } from '../services/room.js';

export const ids = { id: createIdentifier('id') };
for (const { name } of [...APP, ...ROOM, ...PAGE]) ids[name] = createIdentifier(name);

const factories = (services, toDep) =>
  services.map(({ name, make, needs }) => [
    ids[name],
    { useFactory: make, deps: needs.map(toDep) },
  ]);

const roomServices = factories(ROOM, (need) => ids[need]);

export const appInjector = () => new Injector(factories(APP, (need) => ids[need]));
export const roomDependencies = (id) => [[ids.id, { useValue: id }], ...roomServices];

export function screen() {
  const app = appInjector();
  return (id) => {
    const room = app.createChild(roomDependencies(id));
    const model = room.get(ids.model);
    room.dispose();
    return model;
  };
}

export function graph() {
  const injector = new Injector(factories(PAGE, (need) => [new WithNew(), ids[need]]));
  // `get` would cache the root, so that is a decorated class for `createInstance`.
  PAGE.at(-1).needs.forEach((need, index) => {
    Inject(ids[need])(Page, undefined, index);
    WithNew()(Page, undefined, index);
  });
  return () => injector.createInstance(Page);
}

let itemIds;

export function define(names) {
  // Identifiers are global and made once, like the names that other libraries are handed.
  itemIds ??= names.map((name) => createIdentifier(name));
  const injector = new Injector(
    itemIds.map((id, index) => [id, { useFactory: () => new Item(index) }]),
  );
  return (index) => injector.get(itemIds[index]);
}

export function read() {
  const injector = new Injector([[Item, { useFactory: () => new Item(0) }]]);
  return () => injector.get(Item);
}
