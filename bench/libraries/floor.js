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

export function rooms() {
  const config = lazy(() => new Config());
  const http = lazy(() => new Http(config()));
  const logger = lazy(() => new Logger());
  const live = new Map();

  function build(id) {
    const socket = new Socket(id, http());
    const store = new Store(config());
    const repo = new Repo(socket, store);
    const presence = new Presence(socket, logger());
    const room = { holders: 0, socket, store, repo, presence, model: new Model(repo, presence) };
    live.set(id, room);
    return room;
  }

  return (id) => {
    const room = live.get(id) ?? build(id);
    room.holders++;
    const release = () => {
      if (--room.holders) return;
      live.delete(id);
      room.model.dispose();
      room.presence.dispose();
      room.repo.dispose();
      room.store.dispose();
      room.socket.dispose();
    };
    return { model: room.model, release };
  };
}

export function screen() {
  const hold = rooms();
  return (id) => {
    const { model, release } = hold(id);
    release();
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
