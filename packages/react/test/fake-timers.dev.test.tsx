// Inside `act`, React does nothing while a test runs all its timers.
import { useInjected } from '@ninelives/react';
import * as React from 'react';
import { describe, expect, test, vi } from 'vitest';
import { Chat, historyOf } from './support/chat.js';
import { inEveryMode, isReact19, modes, pass } from './support/harness.js';
import { settle, setup } from './support/harness.js';
import { Boundary, History, Loading, Room, Show } from './support/screens.js';

const offline = new Error('offline');

const waterfall = (
  <Loading>
    <History id="a" children={<History id="b" />} />
  </Loading>
);

const underAct = modes.filter(({ act }) => act);

describe('running all timers inside act', () => {
  inEveryMode(() => {
    const runAll = () => React.act(() => vi.runAllTimersAsync());

    /** Each request takes a second. */
    function slowServer(outcome = (load) => load.resolve()) {
      const app = setup();
      app.hooks.onLoad = (load) => setTimeout(() => outcome(load), 1000);
      return app;
    }

    test('finishes each load of a waterfall, with one request', async () => {
      const { render, requests, text } = slowServer();
      await render(waterfall);
      await runAll();
      await runAll();
      await runAll();
      expect([text(), requests.length]).toEqual(['history a, history b', 2]);
    });

    test('gives a rejection to the boundary, with one request', async () => {
      const { render, requests, text } = slowServer((load) => load.reject(offline));
      await render(<Boundary children={waterfall} />);
      await runAll();
      expect([text(), requests.length]).toEqual(['failed', 1]);
    });

    test('keeps a load that is still wanted, and ends one that is not', async () => {
      const { render, requests } = setup();
      await render(waterfall);
      await runAll();
      expect(requests.map(({ signal }) => signal.aborted)).toEqual([false]);
      await render(null);
      await runAll();
      expect(requests.map(({ signal }) => signal.aborted)).toEqual([true]);
    });

    test('without an await keeps it too', async () => {
      const { render, requests, ledger } = setup();
      await render(waterfall);
      await settle(requests[0].resolve);
      React.act(() => void vi.runAllTimers());
      await pass(1000);
      expect(ledger.alive()).toEqual([...historyOf('a'), 'repo b'].sort());
      expect(requests).toHaveLength(2);
    });

    if (!isReact19) return;

    test('finishes a load that `use` waits for', async () => {
      const { render, requests, text } = slowServer();
      const Members = () => <Show value={React.use(useInjected(Chat, 'members', 'a'))} />;
      await render(<Loading children={<Room id="a" children={<Members />} />} />);
      await runAll();
      expect([text(), requests.length]).toEqual(['model a, members a', 1]);
    });
  }, underAct);
});
