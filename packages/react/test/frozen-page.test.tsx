// Timers that fall due together, as they do when a frozen page resumes.
import { describe, expect, test, vi } from 'vitest';
import { ABANDON_AFTER, onRealScheduler, run, settle, setup } from './support/harness.js';
import { History, Loading } from './support/screens.js';

const waterfall = (
  <Loading>
    <History id="a" children={<History id="b" />} />
  </Loading>
);

/** Fires each timer that is due within `ms`, but none that those set. */
function freeze(ms) {
  const now = Date.now();
  const { setTimeout } = globalThis;
  const late = vi.spyOn(globalThis, 'setTimeout');
  late.mockImplementation((work, delay) => setTimeout(work, delay + now + ms - Date.now()));
  vi.advanceTimersByTime(ms);
  late.mockRestore();
}

onRealScheduler(() => {
  describe('after a freeze', () => {
    test('a screen that waits still has what it had', async () => {
      const { render, requests, ledger, text } = setup();
      await render(waterfall);
      await settle(requests[0].resolve);
      await settle(() => freeze(10 * ABANDON_AFTER));
      await settle(requests[1].resolve);
      expect([text(), requests.length, ledger.built('repo a')]).toEqual([
        'history a, history b',
        2,
        1,
      ]);
    });

    test('a render that React does not come back to is released', async () => {
      const { render, requests, ledger } = setup();
      await render(waterfall);
      await run(requests[0].resolve);
      await render(null);
      await settle(() => freeze(10 * ABANDON_AFTER));
      expect(ledger.alive()).not.toContain('history a');
    });
  });
});
