// The floor, plus what Ninelives' API and its rules for disposal ask of any implementation:
// a function for each dep, a table of keys, and three questions to each new value. It has no holds,
// rings, lifetimes, errors or passed-on values, so it shows how much room a target leaves for those.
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

const { asyncDispose, dispose } = Symbol;

/** Calls a factory. If the value is disposable, it goes on the list of its `owner`. */
function build(make, owner) {
  const value = make();
  if (value instanceof Promise) throw new Error('The skeleton has no async deps.');
  const disposer = value[asyncDispose] ?? value[dispose];
  if (disposer !== undefined) owner.latest = { value, disposer, previous: owner.latest };
  return value;
}

const fresh = (make) => () => build(make);

function shared(make, owner) {
  let value;
  return () => (value ??= build(make, owner));
}

export function screen() {
  const config = shared(() => new Config());
  const http = shared(() => new Http(config()));
  const logger = shared(() => new Logger());
  const rooms = new Map();

  function open(id) {
    const room = { latest: undefined, model: undefined };
    const socket = shared(() => new Socket(id, http()), room);
    const store = shared(() => new Store(config()), room);
    const repo = shared(() => new Repo(socket(), store()), room);
    const presence = shared(() => new Presence(socket(), logger()), room);
    room.model = shared(() => new Model(repo(), presence()), room);
    rooms.set(id, room);
    return room;
  }

  return (id) => {
    const room = rooms.get(id) ?? open(id);
    const model = room.model();
    rooms.delete(id);
    for (let at = room.latest; at !== undefined; at = at.previous) at.disposer.call(at.value);
    return model;
  };
}

export function graph() {
  const logo = fresh(() => new Logo());
  const search = fresh(() => new Search());
  const pager = fresh(() => new Pager());
  const filter = fresh(() => new Filter());
  const menu = fresh(() => new Menu());
  const profile = fresh(() => new Profile());
  const header = fresh(() => new Header(logo(), search()));
  const feed = fresh(() => new Feed(pager(), filter()));
  const sidebar = fresh(() => new Sidebar(menu(), profile()));
  return fresh(() => new Page(header(), feed(), sidebar()));
}

export function define(names) {
  const deps = names.map((_, index) => shared(() => new Item(index)));
  return (index) => deps[index]();
}

export function read() {
  return shared(() => new Item(0));
}
