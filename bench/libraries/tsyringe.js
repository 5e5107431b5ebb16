import 'reflect-metadata';
import { container as root, inject, injectable, instanceCachingFactory, Lifecycle } from 'tsyringe';
import { Item } from '../services/item.js';
import {
  Feed,
  Filter,
  Header,
  Logo,
  Menu,
  Page,
  Pager,
  Profile,
  Search,
  Sidebar,
} from '../services/page.js';
import { APP, ROOM } from '../services/room.js';

export function screen() {
  const app = root.createChildContainer();
  // Only what a class provider builds is disposed, so these are decorated as the compiler would.
  for (const { Class, needs } of [...APP, ...ROOM]) {
    needs.forEach((need, index) => inject(need)(Class, undefined, index));
    injectable()(Class);
  }
  for (const { name, Class } of APP) app.registerSingleton(name, Class);
  for (const { name, Class } of ROOM) {
    app.register(name, { useClass: Class }, { lifecycle: Lifecycle.ContainerScoped });
  }
  return async (id) => {
    const room = app.createChildContainer().register('id', { useValue: id });
    const model = room.resolve('model');
    await room.dispose();
    return model;
  };
}

export function graph() {
  const container = root.createChildContainer();
  const add = (name, useFactory) => container.register(name, { useFactory });
  add('logo', () => new Logo());
  add('search', () => new Search());
  add('pager', () => new Pager());
  add('filter', () => new Filter());
  add('menu', () => new Menu());
  add('profile', () => new Profile());
  add('header', (c) => new Header(c.resolve('logo'), c.resolve('search')));
  add('feed', (c) => new Feed(c.resolve('pager'), c.resolve('filter')));
  add('sidebar', (c) => new Sidebar(c.resolve('menu'), c.resolve('profile')));
  add('page', (c) => new Page(c.resolve('header'), c.resolve('feed'), c.resolve('sidebar')));
  return () => container.resolve('page');
}

export function define(names) {
  const container = root.createChildContainer();
  names.forEach((name, index) => {
    container.register(name, { useFactory: instanceCachingFactory(() => new Item(index)) });
  });
  return (index) => container.resolve(names[index]);
}

export function read() {
  const container = root.createChildContainer();
  container.register('item', { useFactory: instanceCachingFactory(() => new Item(0)) });
  return () => container.resolve('item');
}
