// What an app would have besides its provider. None of it knows of Ninelives.
import { observable } from 'mobx';
import { createMachine, fromCallback } from 'xstate';

export const settings = observable({ currency: 'EUR' });

/** When the machine's own subscription has started and stopped. */
export const payments: string[] = [];

export const checkout = createMachine({
  invoke: {
    src: fromCallback(() => {
      payments.push('started');
      return () => payments.push('stopped');
    }),
  },
  initial: 'cart',
  states: { cart: { on: { pay: 'paid' } }, paid: {} },
});

const folder = await navigator.storage.getDirectory();
export const file = await folder.getFileHandle('journal.txt', { create: true });

/** Adds a line to a file of the origin's private file system. The browser refuses a second writer. */
export async function openWriter(firstLine: string) {
  const options = { mode: 'exclusive', keepExistingData: true };
  const writer = await file.createWritable(options);
  await writer.seek((await file.getFile()).size);
  await writer.write(`${firstLine}\n`);
  return writer;
}

/** Takes a Web Lock, and fails if it is not free. */
export function takeLock(name: string, owner: string) {
  return new Promise<{ owner: string; release(): Promise<void> }>((resolve, reject) => {
    const released: Promise<void> = navigator.locks.request(name, { ifAvailable: true }, (lock) => {
      if (!lock) throw new Error(`${name} is locked`);
      return new Promise<void>((letGo) => resolve({ owner, release: () => (letGo(), released) }));
    });
    released.catch(reject);
  });
}
