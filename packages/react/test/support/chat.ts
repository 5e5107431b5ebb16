import { Injector } from '@ninelives/api';
import {
  ComponentProvider,
  currentLifetime,
  DependencyRegistry,
  newDep,
  rcDep,
} from '@ninelives/core';
import { Ledger } from './ledger.js';

export const Chat = new Injector('chat');
/** The same delegate, from a lazy registration. */
export const LazyChat = new Injector('lazy-chat');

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

class ChatProvider extends ComponentProvider {
  constructor(ledger, request, { keepAlive, maxIdle }) {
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
        await request(`${name} ${id}`, lifetime.signal);
        return ledger.open(`${name} ${id}`, source);
      };
      return {
        repo,
        model: newDep(() => ledger.open(`model ${id}`, repo())),
        history: newDep(load('history')),
        members: rcDep(load('members'), { keepAlive }),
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
  const calls = [];
  const lifetimes = [];

  const start = (list, details) => {
    list.push(Object.assign(defer(), details));
    return list.at(-1).promise;
  };
  const request = (name, signal) => start(requests, { name, signal });

  const wire = (provider) => {
    const methods = {
      /** A newDep, over the room's rcDep, over the app's socket. */
      room: (id) => provider.room(id).model(),
      repo: (id) => provider.room(id).repo(),
      /** A new request and a new promise at each call. */
      history: (id) => provider.room(id).history(),
      /** One request and one promise, for as long as anyone holds it. */
      members: (id) => provider.room(id).members(),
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

  const onError = (error) => ledger.faults.push(error);
  const provider = new ChatProvider(ledger, request, { keepAlive, maxIdle });
  const registry = new DependencyRegistry(provider, { onError })
    .register(Chat, wire)
    .registerLazy(LazyChat, () => start(chunks).then(() => wire));

  return { registry, ledger, requests, chunks, calls, lifetimes };
}

/** What one mounted room keeps alive. */
export const roomOf = (id) => [`model ${id}`, `repo ${id}`, 'socket'];
/** What one loaded history keeps alive. */
export const historyOf = (id) => [`history ${id}`, `repo ${id}`, 'socket'];
