import {
  ScopeProvider,
  useInjected,
  useInjectedState,
  useSuspenseInjected,
} from '@ninelives/react';
import { renderToString } from 'react-dom/server';
import { describe, expect, test } from 'vitest';
import {
  Chat,
  DraftChat,
  DraftScope,
  historyOf,
  LazyChat,
  roomOf,
  RoomScope,
  ScopedChat,
} from './support/chat.js';
import {
  ABANDON_AFTER,
  addRoot,
  inEveryMode,
  logged,
  pass,
  run,
  settle,
  setup,
} from './support/harness.js';
import { Boundary, caught, Loading, resetBoundaries } from './support/screens.js';

const Room = ({ injector = Chat }) => <p>{useInjected(injector, 'room', 'a').use('a render')}</p>;
const History = () => <p>{useSuspenseInjected(Chat, 'history', 'a').use('a render')}</p>;

/** The HTML of `node` once its loads have arrived, from a registry of its own. */
async function serve(node) {
  const { provide, registry, requests, chunks } = setup();
  renderToString(provide(node));
  await run(() => [...requests, ...chunks].forEach((load) => load.resolve()));
  const html = renderToString(provide(node));
  await registry.dispose();
  return html;
}

async function hydrate(node) {
  const root = addRoot(await serve(node));
  const served = root.container.querySelector('p');
  const app = setup();
  await run(() => root.render(app.provide(node)));
  return { ...app, root, served };
}

inEveryMode(() => {
  test('useInjectedState is loading on a server, which injects nothing, and while it hydrates', async () => {
    const Status = () => <p>{useInjectedState(Chat, 'room', 'a').status}</p>;
    const server = setup();
    expect([renderToString(server.provide(<Status />)), server.calls]).toEqual([
      expect.stringContaining('<p>loading</p>'),
      [],
    ]);
    const { root, served } = await hydrate(<Status />);
    expect(root.container.querySelector('p')).toBe(served);
    expect(served.textContent).toBe('ready');
  });

  test('a screen hydrates with no mismatch, and releases as any other', async () => {
    const { root, served, ledger } = await hydrate(<Room />);
    expect(served.textContent).toBe('model a');
    expect(root.container.firstChild).toBe(served);
    expect(logged).toEqual([]);
    expect(ledger.alive()).toEqual(roomOf('a'));
    await run(root.unmount);
    expect(ledger.alive()).toEqual([]);
  });

  test.each([
    ['a scope', { scope: RoomScope, value: 'x' }, ScopedChat, 'x'],
    ['a private scope', { scope: DraftScope }, DraftChat, 'draft1'],
  ])('%s hydrates, and its load keeps the HTML meanwhile', async (_, props, injector, id) => {
    const Scoped = () => <p>{useSuspenseInjected(injector, 'history').name}</p>;
    const page = (Screen) => (
      <ScopeProvider {...props} children={<Loading children={<Screen />} />} />
    );
    const Served = () => <p>{`history ${id}`}</p>;
    const root = addRoot(await serve(page(Served)));
    const served = root.container.querySelector('p');
    const { provide, requests, ledger } = setup();
    await settle(() => root.render(provide(page(Scoped))));
    expect(root.text()).toBe(`history ${id}`);
    await settle(requests[0].resolve);
    expect(root.container.querySelector('p')).toBe(served);
    expect([requests.length, ledger.alive()]).toEqual([1, historyOf(id)]);
  });

  describe.each([
    ['a value', 'requests', <History />, historyOf('a')],
    ['a chunk', 'chunks', <Room injector={LazyChat} />, roomOf('a')],
  ])('a boundary that waits for %s', (_, list, screen, alive) => {
    const page = <Boundary children={<Loading>{screen}</Loading>} />;

    test("keeps the server's HTML, and hydrates it with no mismatch", async () => {
      const { root, served, ledger, [list]: loads } = await hydrate(page);
      await pass(1000);
      expect(root.text()).toBe(alive[0]);
      await settle(loads[0].resolve);
      expect(root.container.querySelector('p')).toBe(served);
      expect(logged).toEqual([]);
      expect(loads).toHaveLength(1);
      expect(ledger.alive()).toEqual(alive);
    });

    test('lets go of what it waited for, once it has gone', async () => {
      const { root, provide, lifetimes } = await hydrate(page);
      await run(() => root.render(provide(null)));
      await pass(2 * ABANDON_AFTER);
      expect(lifetimes.filter(({ ended }) => !ended)).toEqual([]);
    });

    test('does not loop when that fails, and tries again at the reset', async () => {
      const { root, [list]: loads } = await hydrate(page);
      const error = new Error('offline');
      for (let round = 0; round < 6; round++) await settle(() => loads.at(-1).reject(error));
      expect(root.text()).toBe('failed');
      expect(caught).toEqual([error]);
      expect(loads.length).toBeLessThanOrEqual(4);

      await pass(500);
      await run(resetBoundaries);
      await settle(loads.at(-1).resolve);
      expect(root.text()).toBe(alive[0]);
      const reports = logged.splice(0).filter((report) => report !== error);
      expect(reports).toEqual([expect.any(Error)]); // React gave up hydrating.
    });
  });
});
