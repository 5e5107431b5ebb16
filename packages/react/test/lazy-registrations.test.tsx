import { Injector } from '@ninelives/api';
import { currentLifetime, DependencyRegistry } from '@ninelives/core';
import { RegistryProvider } from '@ninelives/react';
import { useState } from 'react';
import { describe, expect, test } from 'vitest';
import { historyOf, LazyChat, roomOf } from './support/chat.js';
import { ABANDON_AFTER, inEveryMode, pass, run, settle, setup } from './support/harness.js';
import { Boundary, caught, History, Loading, resetBoundaries, Room } from './support/screens.js';

inEveryMode(() => {
  describe.each([
    ['useInjected', Room],
    ['useSuspenseInjected', (props) => <History method="room" {...props} />],
  ])('%s', (_, Screen) => {
    const lazy = (id, injector = LazyChat) => (
      <Loading key={id} children={<Screen injector={injector} id={id} />} />
    );

    test('suspends while the chunk loads, however long, and fetches it once', async () => {
      const { render, chunks, ledger, text } = setup();
      await render([lazy('a'), lazy('b')]);
      await pass(2 * ABANDON_AFTER);
      expect(text()).toBe('loading, loading');
      await settle(chunks[0].resolve);
      expect(text()).toBe('model a, model b');
      expect(chunks).toHaveLength(1);
      await render([lazy('a')]);
      expect(ledger.alive()).toEqual(roomOf('a'));
    });

    test('comes to rest while a boundary that mounted later waits for the chunk too', async () => {
      const { render, chunks, text } = setup();
      const [first, opened] = [lazy('a'), {}];
      function Later() {
        const [isOpen, setOpen] = useState(false);
        opened.set = setOpen;
        return isOpen && lazy('b');
      }
      await render([first, <Later key="later" />]);
      await settle(() => opened.set(true));
      expect(text()).toBe('loading, loading');
      await settle(chunks[0].resolve);
      expect(text()).toBe('model a, model b');
    });

    test('does not suspend after a prefetch', async () => {
      const { render, registry, chunks, text } = setup();
      const loaded = registry.load(LazyChat);
      chunks[0].resolve();
      await loaded;
      await render(lazy('a'));
      expect(text()).toBe('model a');
    });

    test('joins a prefetch that is under way', async () => {
      const { render, registry, chunks, text } = setup();
      void registry.load(LazyChat);
      await render(lazy('a'));
      await settle(chunks[0].resolve);
      expect(text()).toBe('model a');
      expect(chunks).toHaveLength(1);
    });

    test('does not inherit the failure of a prefetch', async () => {
      const { render, registry, chunks, text } = setup();
      void registry.load(LazyChat);
      await run(() => chunks[0].reject(new Error('offline')));
      await render(lazy('a'));
      await settle(chunks[1].resolve);
      expect(text()).toBe('model a');
    });

    test('builds nothing for a screen that left before the chunk came', async () => {
      const { render, chunks, ledger } = setup();
      await render(lazy('a'));
      await render(null);
      await settle(chunks[0].resolve);
      expect(ledger.all).toEqual([]);
    });

    test("loads a parent registry's chunk", async () => {
      const { render, registry, chunks, text } = setup();
      const child = new DependencyRegistry(undefined, { parent: registry });
      await render(<RegistryProvider registry={child}>{lazy('a')}</RegistryProvider>);
      await settle(chunks[0].resolve);
      expect(text()).toBe('model a');
    });

    test('loads the chunk of an injector that its own delegate uses, again on reset', async () => {
      const { render, registry, chunks, text } = setup();
      const Facade = new Injector('facade');
      const error = new Error('offline');
      registry.register(Facade, () => ({
        room: (id) => LazyChat.injectWith(currentLifetime(), (chat) => chat.room(id)),
      }));
      await render(<Boundary>{lazy('a', Facade)}</Boundary>);
      await settle(() => chunks[0].reject(error));
      expect(caught).toEqual([error]);
      await run(resetBoundaries);
      await settle(chunks[1].resolve);
      expect(text()).toBe('model a');
      expect(chunks).toHaveLength(2);
    });

    test('reports a chunk that has no wiring in it', async () => {
      const { render, registry } = setup();
      const Empty = new Injector('empty');
      registry.registerLazy(Empty, async () => undefined);
      await render(<Boundary>{lazy('a', Empty)}</Boundary>);
      await pass(1000);
      expect(caught).toMatchObject([{ code: 'BAD_ARGUMENT' }]);
    });
  });

  test('the chunks of two injectors load side by side', async () => {
    const { render, registry, chunks, text } = setup();
    const Other = new Injector('other');
    registry.registerLazy(Other, async () => (provider) => ({
      room: (id) => provider.room(id).model(),
    }));
    await render([
      <Loading key="a" children={<Room injector={LazyChat} id="a" />} />,
      <Loading key="b" children={<Room injector={Other} id="b" />} />,
    ]);
    await pass(1000);
    expect([text(), chunks.length]).toEqual(['loading, model b', 1]);
  });

  test('useSuspenseInjected waits for the chunk, and then for the value', async () => {
    const { render, chunks, requests, ledger, text } = setup();
    await render(<Loading children={<History injector={LazyChat} id="a" />} />);
    await settle(chunks[0].resolve);
    expect(text()).toBe('loading');
    await settle(requests[0].resolve);
    expect(text()).toBe('history a');
    expect(ledger.alive()).toEqual(historyOf('a'));
    expect([chunks.length, requests.length]).toEqual([1, 1]);
  });
});
