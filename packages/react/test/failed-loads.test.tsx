import { Injector } from '@ninelives/api';
import { useSuspenseInjected } from '@ninelives/react';
import * as React from 'react';
import { describe, expect, test } from 'vitest';
import { defer, LazyChat } from './support/chat.js';
import { turn } from './support/clock.js';
import { collectGarbage } from './support/garbage.js';
import {
  ABANDON_AFTER,
  addRoot,
  inEveryMode,
  isReact19,
  pass,
  run,
  settle,
  setup,
} from './support/harness.js';
import {
  Boundary,
  caught,
  History,
  Loading,
  resetBoundaries,
  Room,
  Slow,
  Wait,
} from './support/screens.js';

/** Where React gives no sign that a boundary has committed, a load is tried this often at most. */
const MOST_TRIES = 4;
const error = new Error('offline');
const guarded = (...nodes) => <Boundary children={React.createElement(Loading, null, ...nodes)} />;

const keyed = (node, key) => React.cloneElement(node, { key });

/** A guarded load, and `other` in a Suspense boundary of its own. */
const beside = (other) => [guarded(<History id="a" />), <Loading children={other} />].map(keyed);

const kinds = [
  ['a rejection', 'requests', <History id="a" />, 'history a'],
  ['a rejection of a shared dep', 'requests', <History id="a" method="members" />, 'members a'],
  ['a failed chunk in useInjected', 'chunks', <Room injector={LazyChat} id="a" />, 'model a'],
  [
    'a failed chunk in useSuspenseInjected',
    'chunks',
    <History injector={LazyChat} id="a" method="room" />,
    'model a',
  ],
];

inEveryMode(() => {
  describe.each(kinds)('%s', (_, list, screen, loaded) => {
    function start() {
      const app = setup();
      const loads = app[list];
      /** Waits no longer than it takes for a boundary to show the failure. */
      async function fail(reason = error) {
        const before = caught.length;
        await run(() => loads.at(-1).reject(reason));
        await pass(1000, () => caught.length > before);
      }
      return {
        ...app,
        loads,
        fail,
        /** Fails each load as it comes, as a server that is down does. */
        async keepFailing() {
          for (let round = 0; round < 6; round++) {
            await fail();
            await pass(1000);
          }
        },
        /** Checks that `retry` starts one load, and that this one is shown. */
        async expectRecovery(retry) {
          const before = loads.length;
          await run(retry);
          expect(loads.length, 'loads').toBe(before + 1);
          await settle(loads.at(-1).resolve);
          expect(app.text()).toContain(loaded);
          expect(loads.length, 'loads').toBe(before + 1);
        },
      };
    }

    test('reaches the boundary as it is, holds nothing, and is not tried again', async () => {
      const { render, fail, loads, ledger, lifetimes, text } = start();
      await render(guarded(screen));
      await fail();
      expect(text()).toBe('failed');
      expect(caught).toHaveLength(1);
      expect(caught[0]).toBe(error);
      expect(ledger.alive()).toEqual([]);
      expect(lifetimes.every(({ ended }) => ended)).toBe(true);
      await pass(2 * ABANDON_AFTER);
      expect(loads).toHaveLength(1);
    });

    test.each([null, 'text'])('reaches the boundary when its reason is %o', async (reason) => {
      const { render, fail, loads, text } = start();
      await render(guarded(screen));
      await fail(reason);
      expect(text()).toBe('failed');
      expect(loads).toHaveLength(1);
    });

    const layouts = {
      alone: () => guarded(screen),
      'under a boundary inside the Suspense': () => (
        <Loading children={<Boundary children={screen} />} />
      ),
      'after slow siblings': () => guarded(<Slow ms={200} />, screen),
      'before slow siblings': () => guarded(screen, <Slow ms={200} />),
      'beside slow siblings of its boundary': () => (
        <Loading>
          <Slow ms={200} />
          <Boundary>{screen}</Boundary>
          <Slow ms={200} />
        </Loading>
      ),
      'in two boundaries': () => (
        <>
          {guarded(screen)}
          {guarded(<Slow ms={200} />, screen)}
        </>
      ),
      'beside a fallback that holds back the commit': () => (
        <Loading>
          <Boundary>{screen}</Boundary>
          <Loading children={<Wait on={defer()} />} />
        </Loading>
      ),
    };

    test.each(Object.keys(layouts))('%s is tried once for each immediate reset', async (layout) => {
      const { render, fail, loads, text, expectRecovery } = start();
      await render(layouts[layout]());
      for (const attempt of [1, 2, 3]) {
        if (attempt > 1) await run(resetBoundaries);
        const reason = new Error(`attempt ${attempt}`);
        await fail(reason);
        expect(text()).toMatch(/^failed/);
        expect(caught.at(-1)).toBe(reason);
        expect(loads).toHaveLength(attempt);
      }
      await expectRecovery(resetBoundaries);
    });

    test('in a slow transition is tried once, and again at the reset', async () => {
      const { render, transition, fail, loads, text, expectRecovery } = start();
      await render(guarded(<p>before</p>));
      await transition(guarded(<Slow ms={200} />, screen, <Slow ms={200} />));
      expect(text()).toBe('before');
      await fail();
      expect(text()).toBe('failed');
      expect(loads).toHaveLength(1);
      await expectRecovery(resetBoundaries);
    });

    const heldBackBy = (gate) => (
      <Loading>
        <Boundary>{screen}</Boundary>
        <Wait on={gate} />
      </Loading>
    );

    test.each(['render', 'transition'])(
      'in a %s does not loop although a sibling keeps its boundary from committing',
      async (how) => {
        const app = start();
        const gate = defer();
        await app.render(<Loading />);
        await app[how](heldBackBy(gate));
        await app.keepFailing();
        await settle(gate.resolve);
        await app.keepFailing();
        expect(app.loads.length).toBeLessThanOrEqual(MOST_TRIES + 1); // One more when the gate opens.
        expect(app.text()).toBe('failed');
      },
    );

    async function failAsAnotherBegins() {
      const app = start();
      const { root, provide, render, requests, loads, text } = app;
      const page = (other) => (
        <>
          {guarded(screen)}
          <Loading>{other}</Loading>
        </>
      );
      await render(page(null));
      await settle(() => {
        loads[0].reject(error);
        root.render(provide(page(<History id="b" />)));
      });
      expect(text()).toBe('failed, loading');
      expect(requests.at(-1).name).toBe('history b');
      return app;
    }

    test('is tried again at a reset while a slow load that began at the same time goes on', async () => {
      const { expectRecovery, text } = await failAsAnotherBegins();
      await pass(500);
      await expectRecovery(resetBoundaries);
      expect(text()).toBe(`${loaded}, loading`);
    });

    test('is tried again at a reset once a load that began at the same time has settled', async () => {
      const { requests, loads } = await failAsAnotherBegins();
      await settle(requests.at(-1).resolve);
      const before = loads.length;
      await run(resetBoundaries);
      expect(loads).toHaveLength(before + 1);
    });

    test('is tried again at a reset as soon as a sibling that loaded with it shows', async () => {
      const { render, loads, requests, text, expectRecovery } = start();
      await render([guarded(screen), <Loading children={<History id="b" />} />].map(keyed));
      const sibling = requests.at(-1);
      await pass(50);
      await run(() => loads[0].reject(error));
      await pass(100);
      await run(sibling.resolve);
      await pass(1000, () => text().includes('history b') && caught.length > 0);
      await expectRecovery(resetBoundaries);
    });

    test('reaches the boundaries of two roots, with one more try at most', async () => {
      const { render, provide, keepFailing, loads, text } = start();
      const other = addRoot();
      await render(guarded(screen));
      await run(() => other.render(provide(guarded(<Slow ms={200} />, screen))));
      await keepFailing();
      expect(loads.length).toBeLessThanOrEqual(2);
      expect([text(), other.text()]).toEqual(['failed', 'failed']);
    });

    test('is tried again when the user leaves and returns at once', async () => {
      const { root, provide, render, fail, expectRecovery } = start();
      await render(guarded(screen));
      await fail();
      await render(null);
      await expectRecovery(() => root.render(provide(guarded(screen))));
    });

    describe('that came after the user had left', () => {
      async function failUnseen() {
        const app = start();
        await app.render(guarded(screen));
        await app.render(null);
        await app.fail();
        return app;
      }

      test('is not shown at the return', async () => {
        const { root, provide, expectRecovery } = await failUnseen();
        await expectRecovery(() => root.render(provide(guarded(screen))));
        expect(caught).toEqual([]);
      });

      test('does not make the next failure outlast a reset', async () => {
        const { render, fail, text, expectRecovery } = await failUnseen();
        await render(guarded(screen));
        await fail();
        expect(text()).toBe('failed');
        await expectRecovery(resetBoundaries);
      });
    });

    test('under a boundary above the provider is tried once, and again at the reset', async () => {
      const { root, provide, fail, loads, text, expectRecovery } = start();
      await run(() => root.render(<Boundary>{provide(<Loading>{screen}</Loading>)}</Boundary>));
      await fail();
      expect(text()).toBe('failed');
      expect(loads).toHaveLength(1);
      await expectRecovery(resetBoundaries);
    });

    test('under a provider that never committed is forgotten 50 ms after it was thrown', async () => {
      const { root, provide, fail, loads, text, expectRecovery } = start();
      await run(() => root.render(guarded(provide(screen))));
      await fail();
      expect(text()).toBe('failed');
      expect(loads).toHaveLength(1);
      await pass(50);
      await expectRecovery(resetBoundaries);
    });

    test('does not loop under a provider that never committed, after slow siblings', async () => {
      const { root, provide, keepFailing, loads, text } = start();
      await run(() => root.render(guarded(<Slow ms={20} />, provide(screen))));
      await keepFailing();
      expect(text()).toBe('failed');
      expect(loads.length).toBeLessThanOrEqual(2);
    });

    describe('that comes at once', () => {
      /** Rejects each load before anything else can run, as an app that is opened offline sees it. */
      function startOffline() {
        const app = start();
        app.hooks.onLoad = (load) => load.reject(error);
        return { ...app, reconnect: () => delete app.hooks.onLoad };
      }

      test.each([
        ['at start-up', () => {}],
        ['under a new registry', ({ root }) => run(() => root.render(setup().provide(null)))],
      ])('%s is tried once, and again at the reset', async (_, before) => {
        const app = startOffline();
        await before(app);
        await app.render(guarded(screen));
        await pass(1000, () => caught.length);
        expect([app.text(), app.loads.length]).toEqual(['failed', 1]);
        app.reconnect();
        await app.expectRecovery(resetBoundaries);
      });

      describe.each(['render', 'transition'])('in a %s', (how) => {
        test.each(Object.keys(layouts))(
          '%s is tried once, and again at the reset',
          async (layout) => {
            const app = startOffline();
            await app.render(guarded(<p>before</p>));
            await app[how](layouts[layout]());
            await pass(1000, () => caught.length);
            expect(app.text()).toMatch(/^failed/);
            expect(app.loads).toHaveLength(1);
            app.reconnect();
            await app.expectRecovery(resetBoundaries);
          },
        );

        test.each(Object.keys(layouts))(
          'at start-up, %s, is tried again at the reset',
          async (layout) => {
            const app = startOffline();
            await app[how](layouts[layout]());
            await pass(1000, () => caught.length);
            expect(app.text()).toMatch(/^failed/);
            // A provider that is slow to commit has forgotten the first failure by then.
            expect(app.loads.length).toBeLessThanOrEqual(2);
            app.reconnect();
            await app.expectRecovery(resetBoundaries);
          },
        );

        test('does not loop although a sibling keeps its boundary from committing', async () => {
          const app = startOffline();
          const gate = defer();
          await app.render(<Loading />);
          await app[how](heldBackBy(gate));
          await pass(5000);
          await settle(gate.resolve);
          expect(app.loads.length).toBeLessThanOrEqual(MOST_TRIES + 1);
          expect(app.text()).toBe('failed');
        });
      });

      test('is tried again a second after each of many failures', async () => {
        const { render, loads, text, reconnect, expectRecovery } = startOffline();
        await render(guarded(screen));
        for (let failures = 1; failures <= 8; failures++) {
          await pass(1000, () => caught.length === failures);
          await pass(1000);
          expect([text(), loads.length]).toEqual(['failed', failures]);
          if (failures < 8) await run(resetBoundaries);
        }
        reconnect();
        await expectRecovery(resetBoundaries);
      });
    });

    test('leaves nothing on the page when a keyed child of the provider is replaced', async () => {
      const { render, fail, text } = start();
      for (const key of [1, 2, 3]) {
        await render(<Boundary key={key} children={<Loading>{screen}</Loading>} />);
        await fail();
        expect(text()).toBe('failed');
      }
      await render(<p key="next">next</p>);
      expect(text()).toBe('next');
    });

    test('disturbs no other screen', async () => {
      const { root, render, fail, text } = start();
      let commits = 0;
      await render(<Room id="b" seen={() => commits++} children={guarded(screen)} />);
      commits = 0;
      await fail();
      expect(text()).toBe('model b, failed');
      expect(root.nodes()).toHaveLength(2);
      expect(commits).toBe(0);
    });

    if (!isReact19) return;

    test.each([
      ['alone', () => guarded(screen)],
      ['after slow siblings', () => guarded(<Slow ms={200} />, screen)],
    ])('does not loop in a hidden Activity, %s', async (_, content) => {
      const { render, keepFailing, fail, loads, text, expectRecovery } = start();
      const children = content();
      await render(<React.Activity mode="hidden" children={children} />);
      await keepFailing();
      expect(loads.length).toBeLessThanOrEqual(MOST_TRIES);

      await render(<React.Activity mode="visible" children={children} />);
      await fail();
      expect(text()).toBe('failed');
      await pass(1000);
      await expectRecovery(resetBoundaries);
    });
  });

  test('rejections of different loads, together or in turn, each reach their boundary', async () => {
    const { render, requests, text } = setup();
    const errors = ['a', 'b', 'c'].map((id) => new Error(id));
    await render(
      ['a', 'b', 'c', 'd'].map((id) => <div key={id}>{guarded(<History id={id} />)}</div>),
    );
    await run(() => [0, 1].forEach((i) => requests[i].reject(errors[i])));
    await settle(() => requests[2].reject(errors[2]));
    await settle(requests[3].resolve);
    expect(text()).toBe('failed, failed, failed, history d');
    expect(caught).toEqual(errors);
    expect(requests).toHaveLength(4);
    await run(resetBoundaries);
    expect(requests).toHaveLength(7);
  });

  test.each([0, 5000])(
    'loads that fail in turn, %i ms apart, in boundaries under one Suspense, do not loop',
    async (pause) => {
      const { render, requests, text } = setup();
      const screens = ['a', 'b'].map((id) => <Boundary key={id} children={<History id={id} />} />);
      await render(<Loading>{screens}</Loading>);
      for (let i = 0; i < Math.min(requests.length, 10); i++) {
        await settle(() => requests[i].reject(error));
        await pass(pause);
      }
      expect(requests.map(({ name }) => name)).toEqual(['history a', 'history b']);
      expect(text()).toBe('failed, failed');
    },
  );

  test('the failures of other requests do not keep one from being tried again at once', async () => {
    const { render, requests } = setup();
    for (const id of ['a', 'b', 'c', 'd', 'e']) {
      await render(<div key={id}>{guarded(<History id={id} />)}</div>);
      const before = caught.length;
      await run(() => requests.at(-1).reject(error));
      await pass(1000, () => caught.length > before);
    }
    await run(resetBoundaries);
    expect(requests.slice(-2).map(({ name }) => name)).toEqual(['history e', 'history e']);
  });

  describe('a request that fails again and again', () => {
    async function failTimes(times, pause = 0) {
      const app = setup();
      const { render, requests } = app;
      async function fail() {
        const before = caught.length;
        await run(() => requests.at(-1).reject(error));
        await pass(1000, () => caught.length > before);
      }
      /** Gives the number of requests that a reset makes. */
      async function reset() {
        const before = requests.length;
        await run(resetBoundaries);
        return requests.length - before;
      }
      await render(beside(null));
      await fail();
      for (let failures = 1; failures < times; failures++) {
        await pass(pause);
        expect(await reset()).toBe(1);
        await fail();
      }
      return { ...app, fail, reset };
    }

    test('is not made while resets follow each other within half a second', async () => {
      const { reset, text } = await failTimes(MOST_TRIES);
      for (let resets = 0; resets < 4; resets++) {
        expect([await reset(), text()]).toEqual([0, 'failed']);
        await pass(450);
      }
      await pass(50);
      expect(await reset()).toBe(1);
    });

    test('is made at an immediate reset again after that rest', async () => {
      const { reset, fail } = await failTimes(MOST_TRIES);
      await pass(500);
      expect(await reset()).toBe(1);
      await fail();
      expect(await reset()).toBe(1);
    });

    test('rests no longer because another load ends meanwhile', async () => {
      const { render, requests, reset } = await failTimes(MOST_TRIES);
      await render(beside(<History id="b" />));
      await pass(400);
      await run(requests.at(-1).resolve);
      await pass(100);
      expect(await reset()).toBe(1);
    });

    test('is made, the third time too, as soon as a load that began with its failure shows', async () => {
      const { root, provide, requests, reset, text } = await failTimes(2);
      await reset();
      await run(() => {
        requests.at(-1).reject(error);
        root.render(provide(beside(<History id="b" />)));
      });
      await pass(1000, () => caught.length === 3);
      await run(requests.at(-1).resolve);
      await pass(1000, () => text() === 'failed, history b');
      expect(await reset()).toBe(1);
    });

    test('is made at every reset if its failures are half a minute apart', async () => {
      const { reset } = await failTimes(MOST_TRIES, 30_000);
      expect(await reset()).toBe(1);
    });

    test('is made at once when what failed has been invalidated', async () => {
      const { render, requests, invalidate } = setup();
      await render(guarded(<History id="a" method="members" />));
      for (let failures = 1; failures <= MOST_TRIES; failures++) {
        await run(resetBoundaries);
        await run(() => requests.at(-1).reject(error));
        await pass(1000, () => caught.length === failures);
      }
      await run(() => invalidate('members b'));
      await run(resetBoundaries);
      expect(requests).toHaveLength(MOST_TRIES);
      await run(() => invalidate('members a'));
      await run(resetBoundaries);
      expect(requests).toHaveLength(MOST_TRIES + 1);
    });
  });

  describe('a failure that its boundary has shown does not come back', () => {
    async function showFailure() {
      const app = setup();
      await app.render(beside(null));
      await settle(() => app.requests[0].reject(error));
      return app;
    }

    test('because another load ends at the reset', async () => {
      const { render, requests } = await showFailure();
      await render(beside(<History id="b" />));
      await run(() => {
        requests[1].resolve();
        resetBoundaries();
      });
      expect(requests.map(({ name }) => name)).toEqual(['history a', 'history b', 'history a']);
    });

    test('because another provider mounts before the reset', async () => {
      const { provide, requests } = await showFailure();
      await run(() => addRoot().render(provide(null)));
      await run(resetBoundaries);
      expect(requests).toHaveLength(2);
    });
  });

  describe('a failure on a slow page is not tried again', () => {
    const page = (
      <Loading>
        <Boundary children={<History id="a" />} />
        <Slow ms={200} />
      </Loading>
    );

    test('if it comes before the effects of the provider', async () => {
      const { render, hooks, requests, text } = setup();
      hooks.onLoad = (load) => load.reject(error);
      await render(page);
      await pass(1000);
      expect([text(), requests.length]).toEqual(['failed', 1]);
    });

    test('under a registry that has replaced another', async () => {
      const { root, render, requests, text } = setup();
      await run(() => root.render(setup().provide(null)));
      await render(page);
      await settle(() => requests[0].reject(error));
      expect([text(), requests.length]).toEqual(['failed', 1]);
    });

    test('because another root unmounts meanwhile', async () => {
      const { render, provide, requests, text } = setup();
      const other = addRoot();
      await run(() => other.render(provide(null)));
      await render(page);
      await settle(() => {
        requests[0].reject(error);
        void turn().then(other.unmount);
      });
      expect([text(), requests.length]).toEqual(['failed', 1]);
    });
  });

  describe('a failure that nobody saw, just before another load began,', () => {
    const members = guarded(<History id="a" method="members" />);
    const other = <Loading key="b" children={<History id="b" />} />;

    async function failUnseen(meanwhile) {
      const app = setup();
      await app.render(members);
      await app.render(null);
      await run(() => {
        app.requests[0].reject(error);
        app.root.render(app.provide([other]));
      });
      await run(() => meanwhile?.(app));
      return app;
    }

    test.each([
      ['a second later', 1000, undefined],
      ['once it has been invalidated', 400, (app) => app.invalidate('members a')],
    ])('is not shown at a return %s', async (_, ms, meanwhile) => {
      const { render, requests } = await failUnseen(meanwhile);
      await pass(ms);
      await render([other, keyed(members, 'a')]);
      expect([requests.length, caught]).toEqual([3, []]);
    });
  });

  test('the reason of a failure can be collected half a minute later', async () => {
    const { render, registry, requests } = setup();
    const Inbox = new Injector('inbox');
    const reasons = [];
    function explain() {
      const reason = { status: 503 };
      reasons.push(new WeakRef(reason));
      throw reason;
    }
    registry.register(Inbox, (provider) => ({
      load: (id) => provider.room(id).members().catch(explain),
    }));
    const Screen = ({ id }) => void useSuspenseInjected(Inbox, 'load', id);
    // In development React keeps the latest failures, through the stacks of its elements.
    for (const id of ['a', 'b', 'c']) {
      await render(<Loading children={<Screen id={id} />} />);
      await render(null);
      await settle(() => requests.pop().reject(error));
    }
    await pass(30_000);
    await collectGarbage();
    expect(reasons[0].deref()).toBeUndefined();
  });

  test('a rejection for new arguments releases the value of the old', async () => {
    const { render, requests, ledger, text } = setup();
    await render(guarded(<History id="a" />));
    await settle(requests[0].resolve);
    await render(guarded(<History id="b" />));
    await settle(() => requests[1].reject(error));
    expect(text()).toBe('failed');
    expect(requests).toHaveLength(2);
    expect(ledger.alive()).toEqual([]);
  });

  test('a rejection for earlier arguments is not shown', async () => {
    const { render, requests, text } = setup();
    await render(guarded(<History id="a" />));
    await render(guarded(<History id="b" />));
    await run(() => requests[0].reject(error));
    await settle(requests[1].resolve);
    expect(text()).toBe('history b');
    expect(caught).toEqual([]);
  });
});
