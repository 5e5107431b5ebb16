// React does not say when it drops a render. These are the cases in which the binding can tell.
import { keyedDep, lazyDep, rcDep, refresh } from '@ninelives/core';
import { useSuspenseInjected } from '@ninelives/react';
import * as React from 'react';
import { describe, expect, test } from 'vitest';
import { defer, historyOf } from './support/chat.js';
import { inEveryMode, isReact19, pass, run, settle, setup } from './support/harness.js';
import { History, Loading, Room, useUse, Wait } from './support/screens.js';
import { wire } from './support/wire.js';

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const aborted = (requests) => requests.map(({ signal }) => signal.aborted);
const members = (id) => <Loading children={<History id={id} method="members" />} />;

inEveryMode(() => {
  async function showing(id) {
    const app = setup();
    await app.render(members(id));
    await settle(app.requests[0].resolve);
    return app;
  }

  describe.each(['render', 'transition'])('a load that a mounted screen began in a %s', (how) => {
    test('is aborted at once when the screen unmounts', async () => {
      const app = await showing('a');
      await app[how](members('b'));
      await app.render(null);
      expect(aborted(app.requests)).toEqual([true, true]);
    });

    test.each([
      ['another', 'c'],
      ['what it had', 'a'],
    ])('is aborted a second after the screen renders %s', async (_, id) => {
      const app = await showing('a');
      await app[how](members('b'));
      await app[how](members(id));
      await pass(999);
      expect(app.requests[1].signal.aborted).toBe(false);
      await pass(1);
      expect(aborted(app.requests)).toEqual(id === 'a' ? [false, true] : [false, true, false]);
    });
  });

  test('a live transition keeps its load, whatever the old screen does meanwhile', async () => {
    const app = setup();
    let go, tick;
    function Screen() {
      const [id, setId] = React.useState('a');
      [go, tick] = [setId, React.useReducer((count) => count + 1, 0)[1]];
      return <History id={id} method="members" />;
    }
    await app.render(<Loading children={<Screen />} />);
    await settle(app.requests[0].resolve);
    await run(() => React.startTransition(() => go('b')));
    for (let count = 0; count < 10; count++) await (await run(tick), pass(700));
    await settle(app.requests[1].resolve);
    expect([app.text(), app.requests.length]).toEqual(['members b', 2]);
  });

  describe('a refresh loads nothing', () => {
    test('for a render that its hook has overtaken', async () => {
      const app = await showing('a');
      for (const id of 'bc') await app.transition(members(id));
      await run(() => app.requests.forEach(({ resolve }) => resolve()));
      await run(() => ['b', 'c'].map((id) => app.refresh(`members ${id}`)));
      expect(app.requests.slice(3).map(({ name }) => name)).toEqual(['members c']);
    });

    test.each([
      [999, 2],
      [1000, 1],
    ])(
      'for one that React has not come back for within a second of its value: %i ms',
      async (ms, count) => {
        const app = setup();
        await app.render(members('a'));
        await app.render(null);
        await run(app.requests[0].resolve);
        await pass(ms);
        await run(() => app.refresh('members a'));
        expect(app.requests).toHaveLength(count);
      },
    );
  });

  describe('a render that holds something evicted', () => {
    test.each(['loading', 'loaded'])('goes a second later, %s', async (state) => {
      const { render, requests, evict, ledger } = setup();
      await render(<Loading children={<History id="a" />} />);
      await render(null);
      if (state === 'loaded') await run(requests[0].resolve);
      await run(() => evict('room a'));
      await pass(999);
      expect(requests[0].signal.aborted).toBe(false);
      await pass(1);
      await run(requests[0].resolve);
      expect(ledger.alive()).toEqual([]);
    });

    test('stays for as long as React comes back for it, and rebuilds nothing', async () => {
      const { render, requests, evict, ledger, text } = setup();
      await render(<Loading children={<Room id="a" children={<History id="b" />} />} />);
      await run(() => evict('room a'));
      await pass(5000);
      await settle(requests[0].resolve);
      expect([text(), ledger.built('repo a')]).toEqual(['model a, history b', 1]);
    });

    test('is woken twice a second, however often it has been rendered', async () => {
      const { render, evict } = setup();
      const times = new Set();
      const Clock = () => void times.add(Date.now());
      const page = () => (
        <Loading
          children={[<Clock key={1} />, <Room key={2} id="a" children={<History id="b" />} />]}
        />
      );
      await render(page());
      await run(() => evict('room a'));
      for (let count = 0; count < 4; count++) await pass(100).then(() => render(page()));
      await pass(2000);
      times.clear();
      await pass(2000);
      expect(times.size).toBe(4);
    });

    test('goes a second after its last retry', async () => {
      const { render, evict, ledger } = setup();
      await render(<Loading children={<Room id="a" children={<History id="b" />} />} />);
      await run(() => evict('room a'));
      await pass(5000);
      await render(null);
      await pass(1000);
      expect(ledger.alive()).toEqual(['repo b', 'socket']);
    });
  });

  describe('a refresh takes nothing from a render that is still wanted', () => {
    test('which shows its load, and moves on after that', async () => {
      const { render, requests, refresh, text, ledger } = setup();
      await render(<Loading children={<History id="a" />} />);
      await run(() => refresh('repo a'));
      expect(aborted(requests)).toEqual([false]);
      await settle(requests[0].resolve);
      expect([text(), requests.length]).toEqual(['history a', 2]);
      await settle(requests[1].resolve);
      expect([ledger.built('history a'), ledger.alive()]).toEqual([2, historyOf('a')]);
    });

    test('but an invalidation after it starts it over', async () => {
      const { render, requests, refresh, invalidate, text } = setup();
      await render(<Loading children={<History id="a" />} />);
      await run(() => refresh('repo a'));
      await run(() => invalidate('repo a'));
      await settle(requests[0].resolve);
      expect([text(), aborted(requests)]).toEqual(['loading', [true, false]]);
    });

    test("but one that only shared a mounted screen's value does not keep that for new screens", async () => {
      const app = await showing('a');
      const seen = new Set();
      const dropped = (
        <Loading
          key={2}
          children={<History id="a" method="members" children={<Wait on={defer()} />} />}
        />
      );
      const page = (more) => app.render([<React.Fragment key={1} children={members('a')} />, more]);
      await page(null);
      await settle(() => app.requests.at(-1).resolve());
      await page(dropped);
      await page(null);
      await pass(1000);
      await run(() => app.refresh('members a'));
      await run(() => app.requests.at(-1).resolve());
      await page(<History key={3} id="a" method="members" seen={(value) => seen.add(value)} />);
      expect([...seen].map(({ stale }) => stale)).toEqual([false]);
    });

    const hooks = { useSuspenseInjected };
    if (isReact19) hooks.use = useUse;

    const cases = Object.entries(hooks).flatMap(([name, useLoad]) => [
      [name, 'has to be loaded', useLoad],
      [name, 'is shown elsewhere', useLoad],
    ]);

    test.each(cases)(
      'so none starves a waterfall of %s whose head %s',
      async (_, head, useLoad) => {
        let newest = 0;
        const app = wire(() => ({
          head: lazyDep(() => sleep(50).then(() => ++newest)),
          page: keyedDep((head) => rcDep(() => sleep(1500).then(() => `page ${head}`))),
        }));
        const Page = ({ head }) => <b>{useLoad(app.injector, 'page', head)}</b>;
        const Feed = () => <Page head={useLoad(app.injector, 'head')} />;
        if (head === 'is shown elsewhere') {
          void app.registry.open().run(app.deps.head);
          await settle(() => refresh(app.deps.page));
        }
        await app.render(<Loading children={<Feed />} />);
        const shown = new Set();
        for (let events = 0; events < 30; events++) {
          await run(() => refresh(app.deps.head));
          await pass(200);
          shown.add(app.text());
        }
        expect([...shown].slice(0, 2)).toEqual(['loading', 'page 1']);
        expect(shown.size).toBeGreaterThan(3);
        await app.render(null);
      },
    );
  });
});
