import { useInjected } from '@ninelives/react';
import * as React from 'react';
import { runInNewContext } from 'node:vm';
import { describe, expect, test, vi } from 'vitest';
import { Chat, defer, historyOf, LazyChat, roomOf } from './support/chat.js';
import {
  ABANDON_AFTER,
  inEveryMode,
  isReact19,
  onRealScheduler,
  pass,
  run,
  settle,
  setup,
} from './support/harness.js';
import { Boundary, caught, History, Loading, Room, Show, Wait } from './support/screens.js';

const history = <Loading children={<History id="a" />} />;
const distinct = (ledger) => [...new Set(ledger.alive())];

inEveryMode(() => {
  const places = {
    'under a fallback': (app) => app.render(history),
    'in a pending transition': async (app) => {
      await app.render(<Loading children={<p>before</p>} />);
      await app.transition(history);
    },
    'with no boundary': (app) => app.render(<History id="a" />),
    'with the provider inside the boundary': ({ root, provide }) =>
      run(() => root.render(<Loading>{provide(<History id="a" />)}</Loading>)),
    ...(isReact19 && {
      'in a hidden Activity': (app) =>
        app.render(<React.Activity mode="hidden" children={history} />),
    }),
  };

  describe.each(Object.keys(places))('a load that hangs %s', (place) => {
    test.each([500, ABANDON_AFTER])(
      'is kept while it is wanted, with abandonAfter %i',
      async (ms) => {
        const app = setup({ abandonAfter: ms });
        await places[place](app);
        await pass(10 * ms);
        expect(app.requests.map(({ signal }) => signal.aborted)).toEqual([false]);
        await settle(app.requests[0].resolve);
        expect(app.ledger.alive()).toEqual(historyOf('a'));
        expect(app.requests).toHaveLength(1);
      },
    );

    test('is aborted within twice abandonAfter once it is not', async () => {
      const app = setup();
      await places[place](app);
      await pass(3 * ABANDON_AFTER);
      await app.render(null);
      await pass(2 * ABANDON_AFTER);
      expect(app.requests.map(({ signal }) => signal.aborted)).toEqual([true]);
      expect(vi.getTimerCount()).toBe(0);
    });
  });

  test('a load is kept although its timers all fire before React has had a turn', async () => {
    const { render, requests } = setup();
    await render(history);
    await run(() => vi.advanceTimersByTime(ABANDON_AFTER));
    await pass(2 * ABANDON_AFTER);
    expect(requests.map(({ signal }) => signal.aborted)).toEqual([false]);
  });

  test('an abort is no failure: a screen that returns loads anew', async () => {
    const { render, requests, text } = setup();
    await render(history);
    await render(null);
    await pass(2 * ABANDON_AFTER);
    await run(() => requests[0].reject(requests[0].signal.reason));
    await render(<Boundary>{history}</Boundary>);
    await settle(requests[1].resolve);
    expect([text(), caught]).toEqual(['history a', []]);
  });

  test.each([
    ['load', 'requests', <History id="b" />, 'history b'],
    ['chunk', 'chunks', <Room injector={LazyChat} id="b" />, 'model b'],
  ])('a waterfall keeps its earlier values through a slow %s', async (_, list, next, shown) => {
    const app = setup();
    await app.render(<Loading children={<History id="a" children={next} />} />);
    await settle(app.requests[0].resolve);
    await pass(5 * ABANDON_AFTER);
    await settle(app[list].at(-1).resolve);
    expect(app.text()).toBe(`history a, ${shown}`);
    expect(app.requests.length + app.chunks.length).toBe(2);
  });

  test('a value does not wait for a load that another render begins', async () => {
    const { render, requests, ledger } = setup();
    await render(<Loading children={<History id="a" children={<Wait on={defer()} />} />} />);
    await settle(requests[0].resolve);
    await render(<Loading children={<History id="c" />} />);
    await pass(ABANDON_AFTER);
    expect(ledger.alive()).toEqual(['repo c', 'socket']);
  });

  describe('when a provider goes', () => {
    const pending = (
      <>
        {history}
        <Loading children={<Room id="b" children={<Wait on={defer()} />} />} />
      </>
    );
    const App = ({ provide, children }) => provide(children);

    test.each([
      ['with its root', ({ root }) => root.unmount()],
      ['from the page', ({ root }) => root.render(null)],
      ['on to another registry', ({ root }, other) => root.render(other.provide(null))],
    ])('%s, all that has not committed below it ends at once', async (_, leave) => {
      const [app, other] = [setup(), setup()];
      await app.render(pending);
      await run(() => leave(app, other));
      expect(app.requests[0].signal.aborted).toBe(true);
      await run(() => app.requests[0].reject(new Error('aborted')));
      expect(app.ledger.alive()).toEqual([]);
    });

    test('so does what was attempted under its own earlier renders', async () => {
      const { root, provide, ledger } = setup();
      const page = (node) => <Loading children={<App provide={provide}>{node}</App>} />;
      await run(() => root.render(page(<Room id="b" children={<Wait on={defer()} />} />)));
      await settle(() => root.render(page(null)));
      expect(distinct(ledger)).toEqual(roomOf('b'));
      await run(() => root.render(null));
      expect(ledger.alive()).toEqual([]);
    });

    test('what another provider of the registry waits for stays', async () => {
      const { root, provide, requests } = setup();
      const page = (first) => [<p key={1}>{first}</p>, <p key={2}>{provide(history)}</p>];
      await run(() => root.render(page(provide(history))));
      await run(() => root.render(page(null)));
      expect(requests.map(({ signal }) => signal.aborted)).toEqual([false]);
    });

    test('what its successor has begun to load stays', async () => {
      const { root, render, provide, requests } = setup();
      await render(null);
      await run(() => root.render(<Loading>{provide(<History id="a" />)}</Loading>));
      expect(requests.map(({ signal }) => signal.aborted)).toEqual([false]);
    });
  });

  describe('a promise that useInjected gives to a render that does not commit', () => {
    test.each(['resolve', 'reject'])('is kept until its %s, and abandonAfter more', async (how) => {
      const { render, ledger } = setup();
      const { promise, [how]: finish } = defer();
      const foreign = runInNewContext('(class extends Promise {}).resolve(promise)', { promise });
      const get = (chat) => (chat.repo('a'), foreign);
      const Screen = () => (useInjected(Chat, 'run', get), (<Wait on={gate} />));
      const gate = defer();
      await render(<Loading children={<Screen />} />);
      await pass(5 * ABANDON_AFTER);
      await run(finish);
      await pass(ABANDON_AFTER - 1);
      expect(ledger.alive()).toEqual(['repo a', 'socket']);
      await pass(1);
      expect(ledger.alive()).toEqual([]);
    });

    test('may not be any other thenable, whose `then` could start a query', async () => {
      const { render, ledger } = setup();
      const query = new (class Promise {
        then = vi.fn();
      })();
      const get = (chat) => (chat.repo('a'), query);
      const Screen = () => (useInjected(Chat, 'run', get), (<Wait on={gate} />));
      const gate = defer();
      await render(<Loading children={<Screen />} />);
      await pass(ABANDON_AFTER);
      expect(ledger.alive()).toEqual([]);
      expect(query.then).not.toHaveBeenCalled();
    });

    if (!isReact19) return;

    test('can be given to `use`, however slow', async () => {
      const { render, requests, text } = setup();
      const Screen = () => <Show value={React.use(useInjected(Chat, 'members', 'a'))} />;
      await render(<Loading children={<Screen />} />);
      await pass(5 * ABANDON_AFTER);
      await settle(requests[0].resolve);
      expect([text(), requests.length]).toEqual(['members a', 1]);
    });
  });
});

onRealScheduler(() => {
  test('a load is kept where a timer is a number, as in a browser', async () => {
    const { render, requests, text } = setup();
    const { setTimeout } = globalThis;
    vi.spyOn(globalThis, 'setTimeout').mockImplementation((...args) => Number(setTimeout(...args)));
    await render(history);
    await pass(2 * ABANDON_AFTER);
    await settle(requests[0].resolve);
    expect([text(), requests.length]).toEqual(['history a', 1]);
  });

  test('a setTimeout that returns nothing does no harm', async () => {
    const { render, requests, text } = setup();
    const { setTimeout } = globalThis;
    const stub = vi
      .spyOn(globalThis, 'setTimeout')
      .mockImplementation((work, delay) =>
        delay < ABANDON_AFTER / 2 ? setTimeout(work, delay) : undefined,
      );
    await render(history);
    await settle(requests[0].resolve);
    stub.mockRestore();
    expect(text()).toBe('history a');
  });
});
