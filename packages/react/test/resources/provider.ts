// The wirings of docs/resources.md. They run in Chromium, on the real things.
import { ComponentProvider, exclusive, keyedDep, rcDep, refresh } from '@ninelives/core';
import { Dexie } from 'dexie';
import { observable, reaction } from 'mobx';
import { createActor } from 'xstate';
import { WebsocketProvider } from 'y-websocket';
import { Doc } from 'yjs';
import { checkout, openWriter, settings, takeLock } from './services.js';

const url = `ws://${location.host}`;
const stopTracks = (stream: MediaStream) => stream.getTracks().forEach((track) => track.stop());

export class AppProvider extends ComponentProvider {
  readonly app = this.componentWrapper(() => {
    const socket = rcDep(async (lifetime) => {
      const socket = new WebSocket(url);
      lifetime.onDispose(() => socket.close());
      await new Promise((resolve, reject) => {
        socket.onopen = resolve;
        socket.onclose = () => reject(new Error('No connection'));
      });
      socket.onclose = () => refresh(lifetime);
      return socket;
    });

    const worker = rcDep(() => new Worker('/echo.js'), { dispose: (worker) => worker.terminate() });

    const database = rcDep(async ({ onDispose }) => {
      const db = new Dexie('notes');
      onDispose(() => db.close());
      db.version(1).stores({ notes: '++id' });
      return db.open();
    });

    const sharedDoc = rcDep(({ onDispose }) => {
      const doc = new Doc();
      onDispose(() => doc.destroy());
      const provider = new WebsocketProvider(url, 'notes', doc);
      onDispose(() => provider.destroy());
      return doc;
    });

    const actor = rcDep(() => createActor(checkout).start(), { dispose: (actor) => actor.stop() });

    const cart = rcDep(({ signal }) => {
      const cart = observable({ quote: '' });
      const requote = (currency: string) => (cart.quote = `10 ${currency}`);
      reaction(() => settings.currency, requote, { fireImmediately: true, signal });
      return cart;
    });

    const camera = keyedDep((id: string) => {
      const video = { deviceId: { exact: id } };
      const open = () => navigator.mediaDevices.getUserMedia({ video });
      return rcDep(exclusive('camera', open), { dispose: stopTracks });
    });

    const journal = keyedDep((author: string) => {
      const open = () => openWriter(author);
      return rcDep(exclusive('journal', open), { dispose: (writer) => writer.close() });
    });

    const lock = keyedDep((owner: string) => {
      const take = () => takeLock('draft', owner);
      return rcDep(exclusive('draft', take), { dispose: (lock) => lock.release() });
    });

    return { socket, worker, database, sharedDoc, actor, cart, camera, journal, lock };
  });
}
