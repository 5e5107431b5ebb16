import { Injector } from '@ninelives/api';
import { currentLifetime } from '@ninelives/core';
import { ScopeProvider, useInjectedCallback } from '@ninelives/react';
import { Fragment, useEffect, useLayoutEffect } from 'react';
import { expect, test } from 'vitest';
import { Chat, defer, LazyChat, RoomScope, ScopedChat } from './support/chat.js';
import { errorOf, naming } from './support/errors.js';
import { inEveryMode, run, setup } from './support/harness.js';
import { Room } from './support/screens.js';

const offline = new Error('offline');
const inRoom = (id, node) => <ScopeProvider scope={RoomScope} value={id} children={node} />;

function Caller({ injector = Chat, method, into }) {
  const call = useInjectedCallback(injector, method);
  useLayoutEffect(() => void into.add(call));
}

/** Mounts a screen, and gives its function. */
async function mount(injector, method, wrap = (node) => node) {
  const app = setup();
  const functions = new Set();
  await app.render(wrap(<Caller injector={injector} method={method} into={functions} />));
  return { ...app, call: [...functions][0] };
}

inEveryMode(() => {
  test.each([Chat, LazyChat, new Injector('missing')])(
    'a render injects nothing from $name',
    async (injector) => {
      const { calls, chunks, call } = await mount(injector, 'room');
      expect([calls, chunks, typeof call]).toEqual([[], [], 'function']);
    },
  );

  test('the function changes with the registry, the method and its own scope, and nothing else', async () => {
    const [app, other] = [setup(), setup()];
    const [plain, scoped] = [new Set(), new Set()];
    async function countsAfter({ provide }, id, method) {
      const callers = [
        <Caller key={1} injector={new Injector('chat')} method={method} into={plain} />,
        <Caller key={2} injector={ScopedChat} method={method} into={scoped} />,
      ];
      await run(() => app.root.render(provide(inRoom(id, callers))));
      return [plain.size, scoped.size];
    }
    expect(await countsAfter(app, 'x', 'room')).toEqual([1, 1]);
    expect(await countsAfter(app, 'x', 'room')).toEqual([1, 1]);
    expect(await countsAfter(app, 'y', 'room')).toEqual([1, 2]);
    expect(await countsAfter(app, 'y', 'repo')).toEqual([2, 3]);
    expect(await countsAfter(other, 'y', 'repo')).toEqual([3, 4]);
  });

  test('a call runs the method at once, and holds what it read until the result settles', async () => {
    const { call, render, requests, ledger } = await mount(Chat, 'history');
    const result = call('a');
    expect(requests).toMatchObject([{ name: 'history a' }]);
    await render(null);
    expect([ledger.alive(), requests[0].signal.aborted]).toEqual([['repo a', 'socket'], false]);
    requests[0].resolve();
    expect((await result).name).toBe('history a');
    expect(ledger.alive()).toEqual([]);
  });

  test('each call has a lifetime of its own', async () => {
    const { call, requests, ledger } = await mount(Chat, 'history');
    const [first] = [call('a'), call('b')];
    requests[0].resolve();
    await first;
    expect(ledger.alive()).toEqual(['repo b', 'socket']);
  });

  test('a result that is no promise is promised', async () => {
    const { call, ledger } = await mount(Chat, 'run');
    await expect(call((chat) => chat.room('a').name)).resolves.toBe('model a');
    expect(ledger.alive()).toEqual([]);
  });

  test.each([
    ['a throw', (chat) => chat.room('a') && raise()],
    ['a rejection', async (chat) => chat.room('a') && raise()],
  ])('%s rejects the promise, and releases', async (_, work) => {
    const { call, ledger } = await mount(Chat, 'run');
    await expect(call(work)).rejects.toBe(offline);
    expect([ledger.built('model a'), ledger.alive()]).toEqual([1, []]);
  });

  function raise() {
    throw offline;
  }

  test.each([
    ['NOT_REGISTERED', new Injector('missing'), 'room'],
    ['BAD_ARGUMENT', Chat, 'rom'],
    ['NO_SCOPE', ScopedChat, 'room'],
  ])('%s rejects the promise', async (code, injector, method) => {
    const { call } = await mount(injector, method);
    await expect(call()).rejects.toMatchObject({ code });
  });

  test('a call waits for the chunk, and the next tries one that failed again', async () => {
    const { call, chunks, calls } = await mount(LazyChat, 'room');
    const failing = call('a');
    chunks[0].reject(offline);
    await expect(failing).rejects.toBe(offline);

    const results = [call('a'), call('b')];
    chunks[1].resolve();
    expect(await Promise.all(results)).toMatchObject([{ name: 'model a' }, { name: 'model b' }]);
    void call('c');
    expect([calls.length, chunks.length]).toEqual([3, 2]);
  });

  test('a method that needs another chunk half-way is not run twice', async () => {
    const { call, calls } = await mount(Chat, 'run');
    const work = () => LazyChat.injectWith(currentLifetime(), (chat) => chat.room('a'));
    await expect(call(work)).rejects.toMatchObject({ code: 'NOT_LOADED' });
    expect(calls).toHaveLength(1);
  });

  test('a call is made in its scope, and outlives the provider', async () => {
    const { call, render, requests } = await mount(ScopedChat, 'history', (node) =>
      inRoom('x', node),
    );
    const result = call();
    await render(null);
    requests[0].resolve();
    expect((await result).name).toBe('history x');
  });

  /** A screen whose injector's delegate holds the repo of its scope's room, and comes in a chunk. */
  async function mountInLazyScope() {
    const app = setup();
    const [Uploader, chunk, functions] = [new Injector('uploader'), defer(), new Set()];
    const wire = (provider, { key }) => {
      provider.room(key).repo();
      return { upload: () => defer().promise };
    };
    app.registry.registerLazy(Uploader, () => chunk.promise.then(() => wire), { scope: RoomScope });
    const caller = <Caller injector={Uploader} method="upload" into={functions} />;
    const show = (screen) => app.render(inRoom('x', [caller, screen].map(keyed)));
    await show();
    return { ...app, show, chunk, call: [...functions][0] };
  }

  const keyed = (node, at) => <Fragment key={at}>{node}</Fragment>;

  test('a call keeps its scope while it waits for the chunk, but not past an eviction', async () => {
    const { call, chunk, render, evict, ledger } = await mountInLazyScope();
    void call();
    await render(null);
    await run(chunk.resolve);
    expect(ledger.alive()).toEqual(['repo x', 'socket']);
    evict('room x');
    expect(ledger.alive()).toEqual([]);
  });

  test('a call through a delegate that is evicted already lets go when the screens have left', async () => {
    const { call, chunk, show, render, evict, ledger } = await mountInLazyScope();
    await show(<Room id="x" />);
    void call();
    await run(chunk.resolve);
    evict('room x');
    void call();
    await render(null);
    expect(ledger.alive()).toEqual([]);
  });

  test('once its scope has ended a call rejects with ENDED, while an unscoped one works', async () => {
    const scoped = await mount(ScopedChat, 'room', (node) => inRoom('x', node));
    const plain = await mount(Chat, 'room', (node) => inRoom('x', node));
    await scoped.render(inRoom('y'));
    await plain.render(null);
    await expect(scoped.call()).rejects.toMatchObject({ code: 'ENDED' });
    await expect(plain.call('a')).resolves.toMatchObject({ name: 'model a' });
  });

  test.each([
    ['unmounts', null],
    ['moves on', 'y'],
  ])('an effect cleanup may call it as the provider %s', async (_, next) => {
    const { render } = setup();
    const results = [];
    function Screen() {
      const call = useInjectedCallback(ScopedChat, 'room');
      useEffect(() => () => void results.push(call()), [call]);
    }
    await render(inRoom('x', <Screen />));
    await render(next && inRoom(next, <Screen />));
    await expect(results.at(-1)).resolves.toMatchObject({ name: 'model x' });
  });

  test.each([
    ['injector', undefined, 'room'],
    ['method', Chat, () => {}],
  ])('a bad %s is refused as it renders', async (subject, injector, method) => {
    const error = await errorOf(() => useInjectedCallback(injector, method));
    expect(error).toMatchObject(naming('BAD_ARGUMENT', subject));
  });
});
