import { createInjector, createScope, molecule, onUnmount } from 'bunshi';
import { Item } from '../services/item.js';
import { Config, Http, Logger, Model, Presence, Repo, Socket, Store } from '../services/room.js';

export const cannot = { graph: 'it caches every molecule' };

function owned(service) {
  onUnmount(() => service.dispose());
  return service;
}

export const RoomScope = createScope('');

const config = molecule(() => new Config());
const http = molecule((get) => new Http(get(config)));
const logger = molecule(() => new Logger());
const socket = molecule((get, scope) => owned(new Socket(scope(RoomScope), get(http))));
const store = molecule((get, scope) => {
  scope(RoomScope);
  return owned(new Store(get(config)));
});
const repo = molecule((get) => owned(new Repo(get(socket), get(store))));
const presence = molecule((get) => owned(new Presence(get(socket), get(logger))));
export const model = molecule((get) => owned(new Model(get(repo), get(presence))));

export function chatInjector() {
  const injector = createInjector();
  for (const service of [config, http, logger]) injector.use(service);
  return injector;
}

export function screen() {
  const injector = chatInjector();
  return (id) => {
    const [value, release] = injector.use(model, [RoomScope, id]);
    release();
    return value;
  };
}

export function define(names) {
  const injector = createInjector();
  const molecules = names.map((_, index) => molecule(() => new Item(index)));
  return (index) => injector.get(molecules[index]);
}

export function read() {
  const injector = createInjector();
  const item = molecule(() => new Item(0));
  return () => injector.get(item);
}
