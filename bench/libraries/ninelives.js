import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, lazyDep, newDep, rcDep } from '@ninelives/core';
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

export const ChatInjector = new Injector('chat');

class ChatProvider extends ComponentProvider {
  app = this.componentWrapper(() => {
    const config = lazyDep(() => new Config());
    const http = lazyDep(() => new Http(config()));
    const logger = lazyDep(() => new Logger());
    return { config, http, logger };
  });

  room = this.componentWrapper((id) => {
    const app = this.app();
    const socket = rcDep(() => new Socket(id, app.http()));
    const store = rcDep(() => new Store(app.config()));
    const repo = rcDep(() => new Repo(socket(), store()));
    const presence = rcDep(() => new Presence(socket(), app.logger()));
    const model = rcDep(() => new Model(repo(), presence()));
    return { socket, store, repo, presence, model };
  });
}

export function chatRegistry() {
  const registry = new DependencyRegistry(new ChatProvider());
  registry.create((provider) => provider.app());
  return registry.register(ChatInjector, (provider) => ({
    room: (id) => provider.room(id).model(),
  }));
}

export function rooms() {
  const registry = chatRegistry();
  return (id) => {
    const lifetime = registry.open();
    const model = ChatInjector.injectWith(lifetime, (chat) => chat.room(id));
    return { model, release: () => lifetime.dispose() };
  };
}

export function screen() {
  const registry = chatRegistry();
  return (id) => {
    const lifetime = registry.open();
    const model = ChatInjector.injectWith(lifetime, (chat) => chat.room(id));
    lifetime.dispose();
    return model;
  };
}

class SingleProvider extends ComponentProvider {
  constructor(build) {
    super();
    this.only = this.componentWrapper(build);
  }
}

/** Makes a registry with one component, and returns that component. */
function component(build) {
  return new DependencyRegistry(new SingleProvider(build)).create((provider) => provider.only());
}

export function graph() {
  return component(() => {
    const logo = newDep(() => new Logo());
    const search = newDep(() => new Search());
    const pager = newDep(() => new Pager());
    const filter = newDep(() => new Filter());
    const menu = newDep(() => new Menu());
    const profile = newDep(() => new Profile());
    const header = newDep(() => new Header(logo(), search()));
    const feed = newDep(() => new Feed(pager(), filter()));
    const sidebar = newDep(() => new Sidebar(menu(), profile()));
    return { page: newDep(() => new Page(header(), feed(), sidebar())) };
  }).page;
}

export function define(names) {
  const { deps } = component(() => ({
    deps: names.map((_, index) => lazyDep(() => new Item(index))),
  }));
  return (index) => deps[index]();
}

export function read() {
  return component(() => ({ item: lazyDep(() => new Item(0)) })).item;
}
