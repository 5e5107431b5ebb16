import { Injector } from '@ninelives/api';
import { ComponentProvider, DependencyRegistry, rcDep } from '@ninelives/core';
import { handOver, receiveHandover, sendHandover } from '@ninelives/handover';
import { onTestFinished } from 'vitest';
import { write } from './page.js';

export const Chat = new Injector('chat');

/** Lets promise callbacks and mutation observers run. */
export async function tick() {
  for (let turn = 0; turn < 20; turn++) await Promise.resolve();
}

/** A registry whose one wrapper, `room`, is made by `build`. */
export function wire(build, { wrapper = {}, parent = undefined } = {}) {
  class Provider extends ComponentProvider {
    room = this.componentWrapper(build, wrapper);
  }
  const provider = new Provider();
  const errors = [];
  const onError = (error) => errors.push(error);
  const registry = new DependencyRegistry(provider, { parent, onError });
  onTestFinished(() => void registry.dispose());
  /** Reads a dep of a room, in a lifetime that stays unless one is given. */
  const read = (name, key = undefined, lifetime = registry.open()) =>
    lifetime.run(() => provider.room(key)[name]());
  return { provider, registry, errors, read };
}

/** Each room hands over its `history`. A load waits for the test, unless there is an `answer`. */
export function createChat(answer = undefined, options = undefined) {
  const loads = [];
  const load = (key, signal) =>
    new Promise((resolve, reject) => {
      loads.push({ key, resolve, reject });
      signal.addEventListener('abort', () => reject(signal.reason));
      if (answer) resolve(answer(key));
    });
  const app = wire(
    (key) => ({
      history: rcDep((lifetime) => handOver(lifetime, 'history', () => load(key, lifetime.signal))),
    }),
    options,
  );
  app.registry.register(Chat, (provider) => ({ history: (key) => provider.room(key).history() }));
  const history = (key, lifetime = undefined) => app.read('history', key, lifetime);
  return { ...app, loads, history };
}

export function createServer(answer = undefined, options = undefined) {
  const chat = createChat(answer, options);
  return { ...chat, handover: sendHandover(chat.registry) };
}

/** Its own loads give "browser". */
export function createBrowser(options = undefined) {
  const chat = createChat(() => 'browser', options);
  receiveHandover(chat.registry);
  return chat;
}

/** Has a server load these rooms, and writes what it hands over into the page. */
export async function serve(keys, answer = (key) => `server ${key}`) {
  const { history, handover } = createServer(answer);
  await Promise.all(keys.map((key) => history(key)));
  write(handover.html());
}
