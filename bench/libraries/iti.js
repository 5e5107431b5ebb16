// `upsert` skips the duplicate check of `add`, and `get` the getters that `items` makes at each use.
import { createContainer } from 'iti';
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
import { Config, Http, Logger, Model, Presence, Repo, Socket, Store } from '../services/room.js';

const dispose = (service) => service.dispose();
const disposers = {
  model: dispose,
  presence: dispose,
  repo: dispose,
  store: dispose,
  socket: dispose,
};

export function screen() {
  const app = createContainer().upsert({
    config: () => new Config(),
    http: () => new Http(app.get('config')),
    logger: () => new Logger(),
  });
  return async (id) => {
    const room = createContainer()
      .upsert({
        socket: () => new Socket(id, app.get('http')),
        store: () => new Store(app.get('config')),
        repo: () => new Repo(room.get('socket'), room.get('store')),
        presence: () => new Presence(room.get('socket'), app.get('logger')),
        model: () => new Model(room.get('repo'), room.get('presence')),
      })
      .addDisposer(disposers);
    const model = room.get('model');
    await room.disposeAll();
    return model;
  };
}

export function graph() {
  // Its documented transient is an item that is a function.
  const c = createContainer().upsert({
    logo: () => () => new Logo(),
    search: () => () => new Search(),
    pager: () => () => new Pager(),
    filter: () => () => new Filter(),
    menu: () => () => new Menu(),
    profile: () => () => new Profile(),
    header: () => () => new Header(c.get('logo')(), c.get('search')()),
    feed: () => () => new Feed(c.get('pager')(), c.get('filter')()),
    sidebar: () => () => new Sidebar(c.get('menu')(), c.get('profile')()),
    page: () => () => new Page(c.get('header')(), c.get('feed')(), c.get('sidebar')()),
  });
  return () => c.get('page')();
}

export function define(names) {
  const factories = {};
  names.forEach((name, index) => (factories[name] = () => new Item(index)));
  const container = createContainer().upsert(factories);
  return (index) => container.get(names[index]);
}

export function read() {
  const container = createContainer().upsert({ item: () => new Item(0) });
  return () => container.get('item');
}
