// A chat room's five services, and the three of the app that they use. No two share a base class,
// whose code would see every shape and slow all libraries down alike.

/** Counts the room services. */
export const ledger = { built: 0, disposed: 0 };

export class Config {}

export class Http {
  constructor(config) {
    this.config = config;
  }
}

export class Logger {}

export class Socket {
  constructor(id, http) {
    this.id = id;
    this.http = http;
    this.disposals = 0;
    ledger.built++;
  }
  dispose() {
    this.disposals++;
    ledger.disposed++;
  }
}

export class Store {
  constructor(config) {
    this.config = config;
    this.disposals = 0;
    ledger.built++;
  }
  dispose() {
    this.disposals++;
    ledger.disposed++;
  }
}

export class Repo {
  constructor(socket, store) {
    this.socket = socket;
    this.store = store;
    this.disposals = 0;
    ledger.built++;
  }
  dispose() {
    this.disposals++;
    ledger.disposed++;
  }
}

export class Presence {
  constructor(socket, logger) {
    this.socket = socket;
    this.logger = logger;
    this.disposals = 0;
    ledger.built++;
  }
  dispose() {
    this.disposals++;
    ledger.disposed++;
  }
}

export class Model {
  constructor(repo, presence) {
    this.repo = repo;
    this.presence = presence;
    this.disposals = 0;
    ledger.built++;
  }
  dispose() {
    this.disposals++;
    ledger.disposed++;
  }
}

for (const { prototype } of [Socket, Store, Repo, Presence, Model]) {
  prototype[Symbol.dispose] = prototype.dispose;
}

/** For containers that are wired by name. Dependencies come first. */
export const APP = [
  { name: 'config', Class: Config, needs: [], make: () => new Config() },
  { name: 'http', Class: Http, needs: ['config'], make: (config) => new Http(config) },
  { name: 'logger', Class: Logger, needs: [], make: () => new Logger() },
];

/** As `APP`. `id` is the room's key. */
export const ROOM = [
  {
    name: 'socket',
    Class: Socket,
    needs: ['id', 'http'],
    make: (id, http) => new Socket(id, http),
  },
  { name: 'store', Class: Store, needs: ['config'], make: (config) => new Store(config) },
  {
    name: 'repo',
    Class: Repo,
    needs: ['socket', 'store'],
    make: (socket, store) => new Repo(socket, store),
  },
  {
    name: 'presence',
    Class: Presence,
    needs: ['socket', 'logger'],
    make: (socket, logger) => new Presence(socket, logger),
  },
  {
    name: 'model',
    Class: Model,
    needs: ['repo', 'presence'],
    make: (repo, presence) => new Model(repo, presence),
  },
];
