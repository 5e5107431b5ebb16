// Hand-written closures: what the work costs with no library.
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

function lazy(make) {
  let value;
  return () => (value ??= make());
}

/** Returns a function that builds a room and gives the means to end it. */
function app() {
  const config = lazy(() => new Config());
  const http = lazy(() => new Http(config()));
  const logger = lazy(() => new Logger());
  return (id) => {
    const socket = new Socket(id, http());
    const store = new Store(config());
    const repo = new Repo(socket, store);
    const presence = new Presence(socket, logger());
    const model = new Model(repo, presence);
    const dispose = () => {
      model.dispose();
      presence.dispose();
      repo.dispose();
      store.dispose();
      socket.dispose();
    };
    return { model, dispose, holders: 0 };
  };
}

export function rooms() {
  const build = app();
  const live = new Map();
  return (id) => {
    let room = live.get(id);
    if (!room) live.set(id, (room = build(id)));
    room.holders++;
    const release = () => {
      if (--room.holders) return;
      live.delete(id);
      room.dispose();
    };
    return { model: room.model, release };
  };
}

export function screen() {
  const build = app();
  return (id) => {
    const { model, dispose } = build(id);
    dispose();
    return model;
  };
}

export function graph() {
  const logo = () => new Logo();
  const search = () => new Search();
  const pager = () => new Pager();
  const filter = () => new Filter();
  const menu = () => new Menu();
  const profile = () => new Profile();
  const header = () => new Header(logo(), search());
  const feed = () => new Feed(pager(), filter());
  const sidebar = () => new Sidebar(menu(), profile());
  return () => new Page(header(), feed(), sidebar());
}

export function define(names) {
  const deps = names.map((_, index) => lazy(() => new Item(index)));
  return (index) => deps[index]();
}

export function read() {
  return lazy(() => new Item(0));
}
