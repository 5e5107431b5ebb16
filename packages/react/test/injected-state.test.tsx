import { exclusive, invalidate, keyedDep, lazyDep, newDep, rcDep, refresh } from '@ninelives/core';
import { ScopeProvider, useInjected, useInjectedState } from '@ninelives/react';
import * as React from 'react';
import { describe, expect, test } from 'vitest';
import { Chat, defer, historyOf, LazyChat, roomOf, RoomScope, ScopedChat } from './support/chat.js';
import { inEveryMode, isReact19, logged, pass, run, settle, setup } from './support/harness.js';
import { Loading, State, Wait } from './support/screens.js';
import { wire } from './support/wire.js';

const offline = new Error('offline');

/** Gives a screen, and each distinct state that it has committed. */
function watched(props) {
  const states = [];
  const seen = (state) => state !== states.at(-1) && states.push(state);
  const statuses = () =>
    states
      .splice(0, states.length - 1)
      .concat(states)
      .map(({ status }) => status);
  return { screen: (more?) => <State {...props} {...more} seen={seen} />, states, statuses };
}

inEveryMode(() => {
  test('it is loading, and then ready, and never suspends', async () => {
    const { render, requests, text, ledger } = setup();
    await render(<State method="history" id="a" />);
    expect([text(), requests.length]).toEqual(['loading', 1]);
    await run(requests[0].resolve);
    expect([text(), ledger.alive()]).toEqual(['ready, history a', historyOf('a')]);
    await render(null);
    expect(ledger.alive()).toEqual([]);
  });

  test.each([
    ['a plain value', 'repo'],
    ['a dep that has resolved', 'members'],
  ])('%s shows before paint', async (_, method) => {
    const { render, root, provide, requests, text } = setup();
    const holder = <State key="holder" method="members" id="a" />;
    await render([holder]);
    await run(requests[0].resolve);
    let beforePaint;
    const Probe = () =>
      React.useLayoutEffect(() => queueMicrotask(() => (beforePaint = text())), []);
    await run(() =>
      root.render(provide([holder, <State key={1} method={method} id="a" />, <Probe key={2} />])),
    );
    // Under act, React keeps its work until the end, and there is no paint to come before.
    expect(globalThis.IS_REACT_ACT_ENVIRONMENT ? text() : beforePaint).toBe(
      `ready, members a, ready, ${method} a`,
    );
  });

  test('a render that is dropped opens nothing', async () => {
    const { render, calls } = setup();
    await render(
      <Loading
        children={[<State key={1} method="room" id="a" />, <Wait key={2} on={defer()} />]}
      />,
    );
    await pass(1000);
    expect(calls).toEqual([]);
  });

  test('siblings share rcDeps, and get their own newDeps', async () => {
    const { render, ledger } = setup();
    await render([1, 2].map((key) => <State key={key} method="room" id="a" />));
    expect([ledger.built('model a'), ledger.built('repo a')]).toEqual([2, 1]);
  });

  describe.each(['render', 'transition'])('in a %s', (how) => {
    test('new arguments give loading, release the old value, and keep what both use', async () => {
      const app = setup();
      await app.render(<State method="history" id="a" />);
      await run(app.requests[0].resolve);
      await app[how](<State method="history" id="b" />);
      expect([app.text(), app.ledger.alive()]).toEqual(['loading', ['repo b', 'socket']]);
      expect(app.ledger.built('socket')).toBe(1);
    });

    test('so does a new scope', async () => {
      const app = setup();
      const page = (id) => (
        <ScopeProvider
          scope={RoomScope}
          value={id}
          children={<State injector={ScopedChat} method="history" />}
        />
      );
      await app.render(page('a'));
      await run(app.requests[0].resolve);
      await app[how](page('b'));
      expect([app.text(), app.ledger.alive()]).toEqual(['loading', ['repo b', 'socket']]);
    });

    test('and an invalidation', async () => {
      const app = setup();
      await app.render(<State method="history" id="a" />);
      await run(app.requests[0].resolve);
      const call = () => app.invalidate('repo a');
      await run(() => (how === 'render' ? call() : React.startTransition(call)));
      expect([app.text(), app.ledger.alive()]).toEqual(['loading', ['repo a', 'socket']]);
      expect([app.ledger.built('repo a'), app.ledger.built('socket')]).toEqual([2, 1]);
    });
  });

  test('a load that is invalidated in flight starts over, and is never shown', async () => {
    const { render, requests, invalidate, text } = setup();
    await render(<State method="history" id="a" />);
    await run(() => invalidate('repo a'));
    await run(requests[0].resolve);
    expect([text(), requests[0].signal.aborted, requests.length]).toEqual(['loading', true, 2]);
  });

  describe('failed', () => {
    test('holds nothing, and retry, which is stable, injects again', async () => {
      const { render, requests, ledger, text } = setup();
      const { screen, states } = watched({ method: 'history', id: 'a' });
      await render(screen());
      await run(states[0].retry);
      await run(() => requests[0].reject(offline));
      expect(states.at(-1)).toMatchObject({ status: 'failed', error: offline, value: undefined });
      await pass(60_000);
      expect([ledger.alive(), requests.length]).toEqual([[], 1]);
      await run(states[0].retry);
      expect(text()).toBe('loading');
      await run(requests[1].resolve);
      await run(states[0].retry);
      await render(screen({ id: 'b' }));
      expect([requests.length, new Set(states.map(({ retry }) => retry)).size]).toEqual([3, 1]);
    });

    describe.each([invalidate, refresh])('injects again at $name of the dep', (outdate) => {
      test.each([
        ['that threw', (load) => load],
        ['that rejected', (load) => async () => load()],
      ])('%s', async (_, wrap) => {
        let answer = '';
        const load = () => JSON.parse(answer);
        const app = wire(() => ({ doc: lazyDep(wrap(load)), other: lazyDep(() => 0) }));
        await app.render(<State injector={app.injector} method="doc" />);
        answer = '"doc"';
        await run(() => outdate(app.deps.other));
        expect(app.text()).toBe('failed');
        await run(() => outdate(app.deps.doc));
        expect(app.text()).toBe('ready, doc');
      });
    });

    test('is what a chunk that fails gives, and retry fetches it again', async () => {
      const { render, chunks, text } = setup();
      const { screen, states } = watched({ injector: LazyChat, method: 'room', id: 'a' });
      await render(screen());
      await run(() => chunks[0].reject(offline));
      expect(states.at(-1).error).toBe(offline);
      await run(states[0].retry);
      expect(text()).toBe('loading');
      await run(chunks[1].resolve);
      expect(text()).toBe('ready, model a');
    });

    test('is what a method that does not exist gives', async () => {
      const { screen, states } = watched({ method: 'nothing' });
      await setup().render(screen());
      expect(states.at(-1).error.code).toBe('BAD_ARGUMENT');
    });
  });

  describe('refreshing', () => {
    async function ready(method) {
      const app = setup();
      const view = watched({ method, id: 'a' });
      await app.render(view.screen());
      await run(app.requests[0].resolve);
      view.statuses();
      return { ...app, ...view, first: view.states[0].value };
    }

    describe.each([
      ['the dep', 'members', 'members a'],
      ['what the dep was built from', 'members', 'socket'],
      ['what its own load was built from', 'history', 'socket'],
    ])('while %s is refreshed', (_, method, target) => {
      test('keeps the value until the new one is there', async () => {
        const { refresh, requests, states, statuses, first, ledger } = await ready(method);
        await run(() => refresh(target));
        expect(states.at(-1)).toMatchObject({
          status: 'refreshing',
          value: first,
          error: undefined,
        });
        await run(requests[1].resolve);
        expect([statuses(), first.disposed]).toEqual([['ready', 'refreshing', 'ready'], true]);
        expect(ledger.alive()).toEqual([`${method} a`, 'repo a', 'socket']);
      });

      test('has the error of a try that failed, and tries again after a pause or at retry', async () => {
        const { refresh, requests, states, first, reported } = await ready(method);
        await run(() => refresh(target));
        await run(() => requests[1].reject(offline));
        expect(states.at(-1)).toMatchObject({ status: 'refreshing', value: first, error: offline });
        await pass(100);
        await run(states[0].retry); // A try is in flight, so there is no pause to end.
        await run(() => requests[2].reject(offline));
        expect([requests.length, reported]).toEqual([3, [offline, offline]]);
        await run(states[0].retry);
        await run(requests[3].resolve);
        expect(states.at(-1)).toMatchObject({ status: 'ready', error: undefined });
      });

      test('shows each answer, however fast the calls come', async () => {
        const { refresh, requests, states } = await ready(method);
        for (let answers = 1; answers <= 3; answers++) {
          await run(() => [refresh(target), refresh(target)]);
          await run(() => refresh(target));
          await run(requests[answers].resolve);
          expect(new Set(states.map(({ value }) => value)).size).toBe(answers + 1);
        }
      });
    });

    test('is shown for a dep deep below a plain value, and no other hook renders for it', async () => {
      const answers = [];
      const app = wire(() => {
        const socket = rcDep(() => (answers.push(defer()), answers.at(-1).promise));
        return { socket, room: rcDep(() => (void socket(), `room ${answers.length}`)) };
      });
      let renders = 0;
      const Other = () => (renders++, void useInjected(app.injector, 'room'));
      await app.render([
        <State key={1} injector={app.injector} method="room" />,
        <Other key={2} />,
      ]);
      await run(answers[0].resolve);
      renders = 0;
      await run(() => refresh(app.deps.socket));
      expect([app.text(), renders]).toEqual(['refreshing, room 1', 0]);
      await run(answers[1].resolve);
      expect(app.text()).toBe('ready, room 2');
    });

    test('is shown while a connection that keeps dropping waits out its pause', async () => {
      const lifetimes = [];
      const app = wire(() => ({ socket: rcDep(async (own) => `socket ${lifetimes.push(own)}`) }));
      const { screen, states } = watched({ injector: app.injector, method: 'socket' });
      await app.render(screen());
      await run(() => refresh(lifetimes[0]));
      await run(() => refresh(lifetimes[1]));
      expect(app.text()).toBe('refreshing, socket 2');
      await run(states[0].retry);
      expect(app.text()).toBe('ready, socket 3');
    });

    test('is not shown for a plain dep, which is replaced at once', async () => {
      const { render, refresh, ledger } = setup();
      const { screen, statuses } = watched({ method: 'room', id: 'a' });
      await render(screen());
      await run(() => refresh('socket'));
      expect([statuses().at(-1), ledger.built('model a'), ledger.alive()]).toEqual([
        'ready',
        2,
        roomOf('a'),
      ]);
    });
  });

  describe('an exclusive resource never overlaps, and never hangs,', () => {
    function call() {
      const log = [];
      let chosen = 'a';
      const open = async (id) => (log.push(`open ${id}`), id);
      const dispose = (id) =>
        new Promise((resolve) => setTimeout(resolve, 20)).then(() => log.push(`close ${id}`));
      const app = wire(() => {
        const settings = lazyDep(() => chosen);
        const camera = keyedDep((id) =>
          rcDep(
            exclusive('camera', () => open(id)),
            { dispose },
          ),
        );
        const own = newDep(
          exclusive('camera', () => open(settings())),
          { dispose },
        );
        const shared = rcDep(async () => await camera(settings()));
        return { settings, camera, own, shared, chosen: () => camera(settings()) };
      });
      const show = (method, id?) =>
        app.render(<State injector={app.injector} method={method} id={id} />);
      return { ...app, log, show, choose: (id) => (chosen = id) };
    }

    test.each([
      ['a new key', (app) => app.show('camera', 'b'), 'b'],
      ['an invalidation', (app) => run(() => invalidate(app.deps.camera)), 'a'],
      ['a refresh', (app) => run(() => refresh(app.deps.camera)), 'a'],
      ['a quick return', (app) => app.render(null).then(() => app.show('camera', 'a')), 'a'],
    ])('at %s', async (_, act, id) => {
      const app = call();
      await app.show('camera', 'a');
      await act(app);
      expect(app.text()).toBe('loading');
      await pass(20);
      expect([app.text(), app.log.join()]).toEqual([`ready, ${id}`, `open a,close a,open ${id}`]);
    });

    test.each(['chosen', 'own', 'shared'])(
      'at a refresh of the settings that %s is made from',
      async (method) => {
        const app = call();
        await app.show(method);
        app.choose('b');
        await run(() => refresh(app.deps.settings));
        await pass(20);
        expect([app.text(), app.log.join()]).toEqual(['ready, b', 'open a,close a,open b']);
      },
    );
  });

  describe('no storm comes of', () => {
    test.each(['history', 'room'])(
      'an argument of %s that is new at each render',
      async (method) => {
        const { render, hooks, calls } = setup();
        hooks.onLoad = (load) => load.resolve();
        let state;
        const Screen = ({ isStable }) =>
          void (state = useInjectedState(Chat, method, 'a', isStable || (() => {})));
        await render(<Screen />);
        await pass(6000);
        expect([state.status, state.error.code, calls.length]).toEqual(['failed', 'UNSTABLE', 3]);
        await render(<Screen isStable />);
        await pass(1000);
        expect(state.status).toBe('ready');
        logged.push(...logged.splice(0).filter((text) => !/at each render/.test(text)));
      },
    );

    test('fast typing, which is not held back', async () => {
      const { render, calls } = setup();
      for (const id of 'abcdefgh') await render(<State method="history" id={id} />);
      expect(calls).toHaveLength(8);
    });
  });

  if (!isReact19) return;

  describe('a hidden screen', () => {
    const page = (mode, id) => (
      <React.Activity mode={mode} children={<State method="room" id={id} />} />
    );

    test('injects only once it has been shown', async () => {
      const { render, calls, text } = setup();
      await render(page('hidden', 'a'));
      await render(page('hidden', 'b'));
      expect(calls).toEqual([]);
      await render(page('visible', 'b'));
      expect(text()).toBe('ready, model b');
    });

    test('keeps its value, follows, and releases when it is removed', async () => {
      const { render, ledger, invalidate } = setup();
      await render(page('visible', 'a'));
      await render(page('hidden', 'a'));
      expect(ledger.alive()).toEqual(roomOf('a'));
      await render(page('hidden', 'b'));
      await settle(() => invalidate('repo b'));
      expect([ledger.alive(), ledger.built('repo b'), ledger.built('socket')]).toEqual([
        roomOf('b'),
        2,
        1,
      ]);
      await render(null);
      expect(ledger.alive()).toEqual([]);
    });
  });
});
