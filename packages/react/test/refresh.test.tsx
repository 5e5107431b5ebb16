import { useInjected, useSuspenseInjected } from '@ninelives/react';
import * as React from 'react';
import { describe, expect, test } from 'vitest';
import { Chat, roomOf } from './support/chat.js';
import {
  inEveryMode,
  isReact19,
  onRealScheduler,
  pass,
  run,
  settle,
  setup,
} from './support/harness.js';
import { Boundary, caught, History, Loading, Room, Show } from './support/screens.js';

const offline = new Error('offline');

/** Counts how often it has been shown. */
function fallback() {
  const counts = { shown: 0 };
  const Fallback = () => (React.useLayoutEffect(() => void counts.shown++, []), (<i>loading</i>));
  const Guard = ({ children }) => (
    <Boundary>
      <React.Suspense fallback={<Fallback />}>{children}</React.Suspense>
    </Boundary>
  );
  return { counts, Guard };
}

/** Loads a room's members outside React, as a router's loader does. */
async function preload({ registry, requests }, id) {
  const loader = registry.open('loader');
  const members = Chat.injectWith(loader, (chat) => chat.members(id));
  requests.at(-1).resolve();
  await members;
  return loader;
}

inEveryMode(() => {
  describe('a dep that has loaded already', () => {
    test('does not suspend a screen, and is not loaded again', async () => {
      const app = setup();
      const { counts, Guard } = fallback();
      const loader = await preload(app, 'a');
      await app.render(<Guard children={<History id="a" method="members" />} />);
      void loader.dispose();
      expect([app.text(), counts.shown, app.requests.length]).toEqual(['members a', 0, 1]);
    });

    if (!isReact19) return;

    test('does not suspend `use` either', async () => {
      const app = setup();
      const { counts, Guard } = fallback();
      const loader = await preload(app, 'a');
      const Members = () => <Show value={React.use(useInjected(Chat, 'members', 'a'))} />;
      await app.render(<Guard children={<Members />} />);
      void loader.dispose();
      expect([app.text(), counts.shown]).toEqual(['members a', 0]);
    });
  });

  describe('a refresh', () => {
    async function shown(screen = (seen) => <History id="a" method="members" seen={seen} />) {
      const app = setup();
      const { counts, Guard } = fallback();
      const values = new Set();
      await app.render(<Guard children={screen((value) => values.add(value))} />);
      await settle(app.requests[0].resolve);
      counts.shown = 0;
      return { ...app, counts, values };
    }

    test('leaves the screen alone until the successor is there, and shows no fallback', async () => {
      const { refresh, requests, counts, values, ledger } = await shown();
      await run(() => refresh('members a'));
      expect([values.size, requests.length]).toEqual([1, 2]);
      await run(requests[1].resolve);
      expect([values.size, counts.shown]).toEqual([2, 0]);
      expect(ledger.alive()).toEqual(['members a', 'repo a', 'socket']);
    });

    test('that fails leaves the screen alone, and recovers by itself', async () => {
      const { refresh, requests, counts, values, text, reported } = await shown();
      await run(() => refresh('members a'));
      await run(() => requests[1].reject(offline));
      expect([text(), caught, reported]).toEqual(['members a', [], [offline]]);
      await pass(100);
      await run(requests[2].resolve);
      expect([values.size, counts.shown]).toEqual([2, 0]);
    });

    test('shows no fallback for a promise that is made from the dep', async () => {
      const { refresh, requests, counts, values, text } = await shown((seen) => (
        <History id="a" seen={seen} />
      ));
      await settle(() => refresh('repo a'));
      expect([text(), values.size]).toEqual(['history a', 1]);
      await run(requests[1].resolve);
      expect([values.size, counts.shown]).toEqual([2, 0]);
    });

    test('shows each answer, however fast the calls come', async () => {
      const { refresh, requests, values } = await shown();
      for (let answers = 1; answers <= 5; answers++) {
        await run(() => [refresh('members a'), refresh('members a')]);
        await run(requests[answers].resolve);
        expect(values.size).toBe(answers + 1);
      }
      expect(requests.at(-1).signal.aborted).toBe(false);
    });

    test('moves many screens in one commit, with no warning of too many updates', async () => {
      const { render, refresh, ledger } = setup();
      const commits = new Set();
      const seen = () => commits.add(ledger.all.length);
      await render(Array.from({ length: 20 }, (_, key) => <Room key={key} id="a" seen={seen} />));
      commits.clear();
      await run(() => refresh('socket'));
      expect([commits.size, ledger.built('socket'), ledger.built('repo a')]).toEqual([1, 2, 2]);
      expect(new Set(ledger.alive())).toEqual(new Set(roomOf('a')));
    });

    if (!isReact19) return;

    test('has an optimistic state give way in the commit that shows the new value', async () => {
      const commits = [];
      let add;
      function Members({ seen }) {
        const members = useSuspenseInjected(Chat, 'members', 'a');
        const [isOptimistic, setOptimistic] = React.useOptimistic(false);
        React.useLayoutEffect(() => {
          seen(members);
          add = setOptimistic;
          commits.push(`${members.ledger.all.indexOf(members)} ${isOptimistic}`);
        });
      }
      const { refresh, requests } = await shown((seen) => <Members seen={seen} />);
      await run(() =>
        React.startTransition(async () => {
          add(true);
          await refresh('members a');
        }),
      );
      await settle(requests[1].resolve);
      expect([...new Set(commits)]).toEqual(['2 false', '2 true', '3 false']);
    });
  });

  test('a load that invalidates what it was built from, and fails, reaches the boundary', async () => {
    const { render, requests, invalidate, text } = setup();
    await render(<Boundary children={<Loading children={<History id="a" />} />} />);
    for (let count = 0; count < 10 && !requests.at(-1).settled; count++) {
      const request = requests.at(-1);
      await settle(() => (invalidate('socket'), request.reject(offline)));
    }
    expect([text(), requests.length]).toEqual(['failed', 4]);
  });

  test.each(['invalidate', 'refresh'])(
    '%s reaches a screen that caught the failure',
    async (verb) => {
      const app = setup();
      const orNothing = (chat) => chat.members('a').catch(() => ({ name: 'nothing' }));
      const Members = () => <b>{useSuspenseInjected(Chat, 'run', orNothing).name}</b>;
      await app.render(<Loading children={<Members />} />);
      await settle(() => app.requests[0].reject(offline));
      expect(app.text()).toBe('nothing');
      await run(() => app[verb]('members a'));
      await settle(app.requests[1].resolve);
      expect(app.text()).toBe('members a');
    },
  );

  if (!isReact19) return;

  test.each(['invalidate', 'refresh'])(
    'a tab that failed while hidden loads when it is shown after %s',
    async (verb) => {
      const app = setup();
      const { hooks, requests, text } = app;
      const screen = <Loading children={<History id="a" method="members" />} />;
      const show = (mode) =>
        app.render(<Boundary children={<React.Activity mode={mode} children={screen} />} />);
      await show('visible');
      await settle(requests[0].resolve);
      await show('hidden');
      hooks.onLoad = (load) => load.reject(offline);
      await run(() => app.invalidate('members a'));
      await pass(3000, () => requests.length > 4);
      hooks.onLoad = (load) => load.resolve();
      await run(() => app[verb]('members a'));
      await show('visible');
      await pass(1000);
      expect([text(), caught]).toEqual(['members a', []]);
    },
  );
});

// React 18 renders again before such a commit.
if (isReact19)
  onRealScheduler(() => {
    test('a commit that finds its value stale shows it, and moves on with no fallback', async () => {
      const { render, requests, invalidate, text } = setup();
      const { counts, Guard } = fallback();
      await render(<Guard children={<History id="a" />} />);
      counts.shown = 0;
      await run(requests[0].resolve); // React holds the commit back for a moment.
      await settle(() => invalidate('repo a'));
      expect([text(), counts.shown, requests.length]).toEqual(['history a', 0, 2]);
      await run(requests[1].resolve);
      expect(requests[0].signal.aborted).toBe(true);
    });
  });
