import { invalidate, keyedDep, lazyDep, newDep, rcDep, refresh, withAspect } from '@ninelives/core';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { component, deferred, screen, settle } from './harness.js';

let warnings: string[];
beforeEach(() => {
  warnings = [];
  vi.spyOn(console, 'warn').mockImplementation((message) => void warnings.push(message));
});
const one = (pattern: RegExp) => [expect.stringMatching(pattern)];

/** Declares `app.it`, and has that many screens come and go, one after another. */
async function visit(make, options?, times = 1) {
  const app = component('app', () => ({ it: rcDep(make, options) }));
  for (let i = 0; i < times; i++) {
    const { value, dispose } = screen(() => [app().it()]);
    if (value[0] instanceof Promise) await value[0];
    await dispose();
  }
}

class Socket {
  isOpen = true;
  close() {
    this.isOpen = false;
  }
}

describe('a forgotten disposer', () => {
  test.each(['stop', 'unsubscribe', 'disconnect'])('is warned of for %s', async (method) => {
    await visit(() => ({ [method]() {} }));
    expect(warnings).toEqual(one(new RegExp(`app\\.it .*value\\.${method}\\(\\)`)));
  });

  test.each([
    ['a record', { stop: 'Central', unsubscribe: 'https://example.com', disconnect: true }],
    ['a list', [{ stop() {} }]],
    ['a map', new Map([['stop', () => {}]])],
    ['a text', 'stop'],
    ['nothing', null],
    ['an emitter', { unsubscribe: (listener) => listener }],
  ])('is not suspected in %s', async (_, value) => {
    await visit(async ({ signal }) => (signal.throwIfAborted(), value));
    expect(warnings).toEqual([]);
  });

  test.each([
    ['is only checked', (signal) => signal.throwIfAborted()],
    ['calls off something else', (signal) => signal.addEventListener('abort', () => {})],
    [
      'closes it only while it connects',
      (signal) => {
        const giveUp = () => new Socket().close();
        signal.addEventListener('abort', giveUp);
        signal.removeEventListener('abort', giveUp);
      },
    ],
  ])('is warned of, once, if the signal %s', async (_, connect) => {
    await visit(async ({ signal }) => (await connect(signal), new Socket()), {}, 2);
    expect(warnings).toEqual(one(/app\.it has a close\(\) method, and nothing seems to/));
  });

  test.each([
    ['a listener', (signal, socket) => signal.addEventListener('abort', () => socket.close())],
    [
      'a bound method',
      (signal, socket) => signal.addEventListener('abort', socket.close.bind(socket)),
    ],
    ['onabort', (signal, socket) => (signal.onabort = () => socket.close())],
  ])('is not one if the signal closes the value through %s', async (_, follow) => {
    const socket = new Socket();
    await visit(({ signal }) => (follow(signal, socket), socket));
    expect([warnings, socket.isOpen]).toEqual([[], false]);
  });
});

describe("a library's own promise", () => {
  const thenable = () => ({ then: vi.fn() });

  test.each([{}, { dispose() {} }])('is warned of, once, and not started (%#)', async (options) => {
    const opening = thenable();
    await visit(() => ({ ...opening }), options, 2);
    expect(warnings).toEqual(one(/app\.it .*Make the factory async/));
    expect(opening.then).not.toHaveBeenCalled();
  });

  test('is disposed as what it resolves to, once the factory is async', async () => {
    const socket = new Socket();
    await visit(async () => ({ then: (give) => give(socket) }), { dispose: (it) => it.close() });
    expect([warnings, socket.isOpen]).toEqual([[], false]);
  });

  test.each([
    ['with dispose: false', thenable, { dispose: false }],
    ['in a proxy that answers every key', () => new Proxy({}, { get: () => () => {} }), {}],
    ['in data', () => ({ if: 'a', then: 'b' }), {}],
  ])('is not suspected %s', async (_, make, options) => {
    await visit(make, options);
    expect(warnings).toEqual([]);
  });
});

describe('a value that a factory returns again', () => {
  const disposable = () => ({ [Symbol.dispose]() {} });
  const disposed = /app\.it has already been disposed.*dispose: false/;

  test.each([
    ['its own method', (it) => it, {}],
    ['the option', (it) => it, { dispose() {} }],
    ['an async dep', async (it) => it, {}],
    ['way of an aspect', (it) => withAspect(it, {}), {}],
  ])('is warned of, once, if it was disposed by %s', async (_, give, options) => {
    const singleton = disposable();
    await visit(() => give(singleton), options, 3);
    expect(warnings).toEqual(one(disposed));
  });

  test('is warned of if another dep disposed it', async () => {
    const singleton = disposable();
    await visit(() => singleton);
    await visit(() => singleton, { dispose: false });
    expect(warnings).toEqual(one(disposed));
  });

  test('is warned of if it came after its dep had ended', async () => {
    const request = deferred<object>();
    const app = component('app', () => ({ it: rcDep(() => request.promise) }));
    const closing = screen(() => app().it()).dispose();
    request.resolve(disposable());
    await closing;
    await screen(() => app().it()).value;
    expect(warnings).toEqual(one(disposed));
  });

  test.each([invalidate, refresh])('is warned of if it is about to be, after %o', async (renew) => {
    const singleton = disposable();
    const app = component('app', () => ({ it: lazyDep(() => singleton) }));
    await renew(screen(() => (app().it(), app().it)).value);
    screen(() => app().it());
    expect(warnings).toEqual(one(/app\.it is also that of an earlier instance.*dispose: false/));
  });

  test('is not, with dispose: false, though a cleanup closes it', async () => {
    const singleton = new Socket();
    const reopen = ({ onDispose }) => (onDispose(() => singleton.close()), singleton);
    await visit(reopen, { dispose: false }, 2);
    expect(warnings).toEqual([]);
  });

  test.each([disposable, Object])(
    'is not if it is passed on, even by a dep with a disposer (%#)',
    async (make) => {
      const app = component('app', () => {
        const socket = lazyDep(() => make());
        const joined = keyedDep(() => rcDep(() => socket(), { dispose() {} }));
        return { socket, joined, alias: newDep(() => socket()) };
      });
      screen(() => app().socket());
      for (const room of [1, 2]) await screen(() => [app().joined(room), app().alias()]).dispose();
      await settle();
      expect(warnings).toEqual([]);
    },
  );
});
