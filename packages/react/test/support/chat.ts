import { Injector, Scope } from '@ninelives/api';
import {
  ComponentProvider,
  currentLifetime,
  DependencyRegistry,
  evict,
  exclusive,
  invalidate,
  newDep,
  rcDep,
  refresh,
} from '@ninelives/core';
import { Ledger } from './ledger.js';

export const Chat = new Injector('chat');
/** The same delegate, from a lazy registration. */
export const LazyChat = new Injector('lazy-chat');

export const RoomScope = new Scope('room');
/** The same methods, for the room that is the key of the scope. */
export const ScopedChat = new Injector('scoped-chat');

export const DraftScope = new Scope('draft');
/** The same methods, for a room that each private scope has to itself: `draft1`, `draft2`, … */
export const DraftChat = new Injector('draft-chat');

/** A promise that the test settles. */
export function defer() {
  const deferred = { settled: false };
  deferred.promise = new Promise((resolve, reject) => {
    const settle = (how) => (outcome) => {
      deferred.settled = true;
      how(outcome);
    };
    Object.assign(deferred, { resolve: settle(resolve), reject: settle(reject) });
  });
  return deferred;
}

function openCamera(ledger, id, repo) {
  if (ledger.alive().some((name) => name.startsWith('camera')))
    ledger.faults.push('two cameras are open');
  return ledger.open(`camera ${id}`, repo);
}

class ChatProvider extends ComponentProvider {
  constructor(ledger, request, hooks, { keepAlive, maxIdle }) {
    super();
    this.app = this.componentWrapper(() => ({
      socket: rcDep(() => ledger.open('socket')),
      note: newDep(() => ledger.open('note')),
    }));

    const room = (id) => {
      const { socket } = this.app();
      const repo = rcDep(() => ledger.open(`repo ${id}`, socket()), { keepAlive });
      const load = (name) => async (lifetime) => {
        const source = repo();
        await request(`${name} ${id}`, lifetime.signal, source);
        return ledger[lifetime.signal.aborted ? 'openLate' : 'open'](`${name} ${id}`, source);
      };
      return {
        repo,
        model: newDep(
          () => {
            hooks.inFactory?.();
            return ledger.open(`model ${id}`, repo());
          },
          {
            dispose(model) {
              model[Symbol.dispose]();
              hooks.inDisposer?.();
            },
          },
        ),
        history: newDep(load('history')),
        members: rcDep(load('members'), { keepAlive }),
        camera: rcDep(exclusive('camera', () => openCamera(ledger, id, repo()))),
      };
    };
    this.room = this.componentWrapper(room, { keepAlive, maxIdle });
  }
}

/** A small app whose services write to a ledger, and whose requests and chunks wait for the test. */
export function createChat({ keepAlive, maxIdle } = {}) {
  const ledger = new Ledger();
  const requests = [];
  const chunks = [];
  const uploads = [];
  const calls = [];
  const lifetimes = [];

  /** What a test wants done as a model is built or disposed, or as a request or chunk starts. */
  const hooks = {};

  const start = (list, details) => {
    const load = Object.assign(defer(), details);
    list.push(load);
    if (list !== uploads) hooks.onLoad?.(load);
    return load.promise;
  };
  const request = (name, signal, source) => start(requests, { name, signal, source });

  const wire = (provider) => {
    const methods = {
      /** A newDep, over the room's rcDep, over the app's socket. */
      room: (id) => provider.room(id).model(),
      repo: (id) => provider.room(id).repo(),
      /** A new request and a new promise at each call. */
      history: (id) => provider.room(id).history(),
      /** One request and one promise, for as long as anyone holds it. */
      members: (id) => provider.room(id).members(),
      /** Only one room's can be open. */
      camera: (id) => provider.room(id).camera(),
      /** Holds the room's repo until the test settles it. */
      upload(id) {
        const [source, lifetime] = [provider.room(id).repo(), currentLifetime()];
        return start(uploads, { name: `upload ${id}`, source, lifetime });
      },
      /** A new resource, whatever the arguments. */
      note: () => provider.app().note(),
      /** Gives what `work` returns. */
      run: (work) => work(methods),
    };
    const recorded = Object.entries(methods).map(([name, method]) => [
      name,
      (...args) => {
        calls.push([name, ...args]);
        lifetimes.push(currentLifetime());
        return method(...args);
      },
    ]);
    return Object.fromEntries(recorded);
  };

  const wireRoom = (provider, id) =>
    Object.fromEntries(
      Object.entries(wire(provider)).map(([name, method]) => [name, () => method(id)]),
    );
  let drafts = 0;

  /** The failures of refreshes. Nothing else is to reach `onError`. */
  const reported = [];
  const isPlanned = (error) =>
    error?.message === 'offline' || ['OVERDUE', 'BUSY'].includes(error?.code);
  const onError = (error) => (isPlanned(error) ? reported : ledger.faults).push(error);
  const provider = new ChatProvider(ledger, request, hooks, { keepAlive, maxIdle });
  const registry = new DependencyRegistry(provider, { onError })
    .register(Chat, wire)
    .registerLazy(LazyChat, () => start(chunks).then(() => wire))
    .register(ScopedChat, (_, { key }) => wireRoom(provider, key), { scope: RoomScope })
    .register(DraftChat, () => wireRoom(provider, `draft${++drafts}`), { scope: DraftScope });

  /** Calls `outdate` for `socket`, `repo a`, `members a` or `room a`. */
  function aim(outdate, target) {
    const [dep, id] = target.split(' ');
    if (dep === 'room') return outdate(provider.room, id);
    const lifetime = registry.open();
    const outcome = outdate(lifetime.run(() => (id ? provider.room(id) : provider.app())[dep]));
    void lifetime.dispose();
    return outcome;
  }

  /** Each also tells the ledger what to expect. */
  const verbs = {
    invalidate(target) {
      ledger.markStale(target.replace('room', 'repo'));
      aim(invalidate, target);
    },
    refresh(target) {
      ledger.refreshed.add(target);
      return aim(refresh, target);
    },
    evict: (target) => aim(evict, target),
  };

  return {
    registry,
    ledger,
    requests,
    chunks,
    uploads,
    calls,
    lifetimes,
    hooks,
    reported,
    ...verbs,
  };
}

/** What one mounted room keeps alive. */
export const roomOf = (id) => [`model ${id}`, `repo ${id}`, 'socket'];
/** What one loaded history keeps alive. */
export const historyOf = (id) => [`history ${id}`, `repo ${id}`, 'socket'];
