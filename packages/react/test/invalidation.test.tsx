import { useInjected, useInjectedCallback } from '@ninelives/react';
import * as React from 'react';
import { describe, expect, test } from 'vitest';
import { Chat, defer, historyOf, roomOf } from './support/chat.js';
import {
  ABANDON_AFTER,
  flushSync,
  inEveryMode,
  isReact19,
  logged,
  onRealScheduler,
  pass,
  run,
  settle,
  setup,
} from './support/harness.js';
import { Boundary, caught, History, Loading, Room, Show, Wait } from './support/screens.js';

const Memoised = React.memo(Room);
const offline = new Error('offline');

/** Collects the values that screens commit, once each. */
function record() {
  const values = [];
  return { values, seen: (value) => void (values.includes(value) || values.push(value)) };
}

inEveryMode(() => {
  test('the screens that hold something stale inject again in one commit, and no other renders', async () => {
    const { render, invalidate, ledger } = setup();
    const commits = [];
    const batch = [];
    const seen = (value) => batch.push(value.name);
    const Selecting = () => <Show value={useInjected(Chat, (chat) => chat.room('a'), [])} />;
    await render(
      <React.Profiler id="page" onRender={() => commits.push(batch.splice(0))}>
        <Room id="a" seen={seen} />
        <Memoised id="a" method="repo" seen={seen} />
        <History id="a" method="room" seen={seen} />
        <Selecting />
        <Room id="b" seen={seen} />
      </React.Profiler>,
    );
    const alive = ledger.alive();
    commits.length = batch.length = 0;

    await run(() => invalidate('repo a'));
    expect(commits.length).toBeLessThanOrEqual(1); // A production build has no Profiler.
    expect([...commits.flat(), ...batch]).toEqual(['model a', 'repo a', 'model a']);
    expect(ledger.alive()).toEqual(alive);
    expect(ledger.all.filter(({ stale, disposed }) => stale && !disposed)).toEqual([]);
    expect([ledger.built('repo a'), ledger.built('socket')]).toEqual([2, 1]);
  });

  test('the old values end after the cleanups of that commit', async () => {
    const { render, invalidate, ledger } = setup();
    let atCleanup;
    const Child = ({ room }) =>
      React.useEffect(() => () => void (atCleanup = ledger.alive()), [room]);
    const Screen = () => <Child room={useInjected(Chat, 'room', 'a')} />;
    await render(<Screen />);
    await run(() => invalidate('repo a'));
    expect(atCleanup).toEqual(['model a', 'model a', 'repo a', 'repo a', 'socket']);
    expect(ledger.alive()).toEqual(roomOf('a'));
  });

  test('a screen follows one invalidation after another', async () => {
    const { render, invalidate } = setup();
    const { values, seen } = record();
    await render(<Room id="a" seen={seen} />);
    for (const target of ['repo a', 'socket', 'room a']) await run(() => invalidate(target));
    expect(values.map(({ disposed }) => disposed)).toEqual([true, true, true, false]);
  });

  test('screens that leave in the same batch rebuild nothing', async () => {
    const { root, provide, render, invalidate, ledger } = setup();
    await render(<Room id="a" />);
    await run(() => {
      invalidate('socket');
      root.render(provide(null));
    });
    expect([ledger.built('socket'), ledger.alive()]).toEqual([1, []]);
  });

  describe('a load', () => {
    async function start() {
      const app = setup();
      const { values, seen } = record();
      const set = {};
      function Page() {
        const [count, setCount] = React.useState(0);
        const [isSecondOpen, openSecond] = React.useState(false);
        Object.assign(set, { count: setCount, openSecond });
        const call = useInjectedCallback(Chat, 'run');
        set.refresh = () => call(() => app.invalidate('repo a'));
        return (
          <>
            <Boundary
              children={<Loading children={<History id="a" seen={seen} count={count} />} />}
            />
            <Loading>{isSecondOpen && <History id="a" />}</Loading>
          </>
        );
      }
      await app.render(<Page />);
      await settle(app.requests[0].resolve);
      return { ...app, values, set };
    }

    test('shows the fallback while it is made again, and keeps the old value until then', async () => {
      const { set, requests, ledger, text } = await start();
      await settle(set.refresh);
      expect([text(), requests.length]).toEqual(['loading', 2]);
      expect(ledger.alive()).toEqual(['history a', 'repo a', 'repo a', 'socket']);
      await settle(requests[1].resolve);
      expect([text(), ledger.alive()]).toEqual(['history a', historyOf('a')]);
    });

    test('in a transition keeps the old content, through urgent renders and for however long', async () => {
      const { set, requests, ledger, values, text } = await start();
      await settle(() => React.startTransition(() => void set.refresh()));
      await settle(() => set.count(1));
      await pass(3 * ABANDON_AFTER);
      expect([text(), values.length, requests.length]).toEqual(['history a', 1, 2]);

      await settle(requests[1].resolve);
      expect(values.map(({ disposed }) => disposed)).toEqual([true, false]);
      expect([ledger.alive(), requests.length]).toEqual([historyOf('a'), 2]);
    });

    test('in a transition keeps the old content until it has failed', async () => {
      const { set, invalidate, requests, ledger, text } = await start();
      await settle(() => React.startTransition(() => invalidate('repo a')));
      await settle(() => set.count(1));
      expect(text()).toBe('history a');
      await settle(() => requests[1].reject(offline));
      expect([text(), caught, ledger.alive()]).toEqual(['failed', [offline], []]);
    });

    test('in a transition is what a screen that mounts meanwhile waits for', async () => {
      const { set, invalidate, requests, ledger, text } = await start();
      await settle(() => React.startTransition(() => invalidate('repo a')));
      await run(() => flushSync(() => set.openSecond(true)));
      expect(text()).toBe('history a, loading');
      await settle(requests[1].resolve);
      expect([text(), requests.length]).toEqual(['history a, history a', 2]);
      expect(ledger.alive()).toEqual(historyOf('a'));
    });

    test('stays shared when the old one ends', async () => {
      const { set, invalidate, requests, text } = await start();
      await settle(() => invalidate('repo a'));
      await settle(requests[1].resolve);
      await run(() => set.openSecond(true));
      expect([text(), requests.length]).toEqual(['history a, history a', 2]);
    });

    test.each(['resolve', 'reject'])(
      'that goes stale in flight starts over, and its %s is never shown',
      async (outcome) => {
        const { render, invalidate, requests, ledger, text } = setup();
        await render(<Boundary children={<Loading children={<History id="a" />} />} />);
        await settle(() => invalidate('repo a'));
        expect(requests.map(({ signal }) => signal.aborted)).toEqual([true, false]);
        await settle(() => requests[0][outcome](offline));
        expect(text()).toBe('loading');
        await settle(requests[1].resolve);
        expect([text(), ledger.alive()]).toEqual(['history a', historyOf('a')]);
        expect(ledger.built('socket')).toBe(1);
      },
    );

    test.each(['resolve', 'reject'])(
      'is not shown if it goes stale as its %s comes',
      async (outcome) => {
        const { render, invalidate, requests, text } = setup();
        await render(<Boundary children={<Loading children={<History id="a" />} />} />);
        await settle(() => {
          invalidate('repo a');
          requests[0][outcome](offline);
        });
        expect([text(), requests.length]).toEqual(['loading', 2]);
      },
    );

    test('that has arrived and one that has not both start over, and React comes to rest', async () => {
      const { render, invalidate, requests, text } = setup();
      await render(['a', 'b'].map((id) => <Loading key={id} children={<History id={id} />} />));
      await settle(requests[0].resolve);
      await settle(() => invalidate('socket'));
      await settle(() => requests.forEach(({ resolve }) => resolve()));
      expect([text(), requests.length]).toEqual(['history a, history b', 4]);
    });

    test('may go stale many times in a row without being taken for a storm', async () => {
      const { render, invalidate, requests } = setup();
      await render(<Loading children={<History id="a" />} />);
      for (let count = 2; count < 15; count++) {
        await run(() => invalidate('repo a'));
        // From the fourth on, it starts over after a pause.
        if (count > 4) await pass(30_000, () => requests.length === count);
        expect(requests).toHaveLength(count);
      }
    });
  });

  test.each([
    ['a method', () => useInjected(Chat, 'room', 'a')],
    ['a select function', () => useInjected(Chat, (chat) => chat.room('a'), [])],
  ])('the retry of %s is not given what went stale meanwhile', async (_, useRoom) => {
    const { render, transition, invalidate, ledger } = setup();
    const gate = defer();
    const Screen = () => <Show value={useRoom()} />;
    await render(<Loading />);
    await transition(<Loading children={[<Screen key={1} />, <Wait key={2} on={gate} />]} />);
    await run(() => invalidate('repo a'));
    await settle(gate.resolve);
    expect(ledger.alive()).toEqual(roomOf('a'));
    expect(ledger.all.filter(({ stale, disposed }) => stale && !disposed)).toEqual([]);
  });

  test('nor is the retry of a mounted screen', async () => {
    const { render, transition, invalidate } = setup();
    const { values, seen } = record();
    const gate = defer();
    await render(<Room id="a" />);
    await transition(<Room id="b" seen={seen} children={<Wait on={gate} />} />);
    await run(() => invalidate('repo b'));
    await settle(gate.resolve);
    expect(values.map(({ stale }) => stale)).toEqual([false]);
  });

  test('a screen under a fallback follows', async () => {
    const { render, invalidate, ledger, text } = setup();
    const gate = defer();
    const page = (wait) => <Loading children={[<Memoised key={1} id="a" />, wait]} />;
    await render(page(null));
    await settle(() => {});
    await render(page(<Wait key={2} on={gate} />));
    await run(() => invalidate('repo a'));
    await settle(gate.resolve);
    expect([text(), ledger.alive(), ledger.built('repo a')]).toEqual(['model a', roomOf('a'), 2]);
  });

  if (isReact19) {
    test('a screen in a hidden Activity follows while it is hidden', async () => {
      const { render, invalidate, ledger } = setup();
      await render(<React.Activity mode="hidden" children={<Room id="a" />} />);
      await run(() => invalidate('repo a'));
      expect([ledger.alive(), ledger.built('repo a')]).toEqual([roomOf('a'), 2]);
    });
  }

  // The harness fails a test in which React complains of an update during a render.
  test('an invalidation from a factory reaches the screens after the render', async () => {
    const { render, invalidate, hooks, ledger } = setup();
    const first = <Room key="a" id="a" />;
    await render([first]);
    hooks.inFactory = () => {
      delete hooks.inFactory;
      invalidate('repo a');
    };
    await render([first, <Room key="b" id="b" />]);
    expect(ledger.built('repo a')).toBe(2);
    expect(ledger.alive()).toEqual(['model a', 'model b', 'repo a', 'repo b', 'socket']);
  });

  test('so does one from the body of a screen, its own included', async () => {
    const { render, invalidate, ledger } = setup();
    let hasExpired = false;
    function Screen() {
      const room = useInjected(Chat, 'room', 'a');
      if (hasExpired) invalidate('repo a');
      hasExpired = false;
      return <Show value={room} />;
    }
    const other = <Room key="other" id="a" />;
    await render([other, <Screen key="own" />]);
    hasExpired = true;
    await render([other, <Screen key="own" />]);
    expect([ledger.alive(), ledger.built('repo a')]).toEqual([['model a', ...roomOf('a')], 2]);
    const isExpected = (message) => !isReact19 && /change in the order of Hooks/.test(message);
    expect(logged.splice(0).filter((message) => !isExpected(message))).toEqual([]);
  });

  test('so does one from a screen that injects nothing', async () => {
    const { render, invalidate, ledger } = setup();
    const first = <Room key="a" id="a" />;
    let hasExpired = true;
    function Expiring() {
      if (hasExpired) invalidate('repo a');
      hasExpired = false;
    }
    await render([first]);
    await render([first, <Expiring key="b" />]);
    expect([ledger.alive(), ledger.built('repo a')]).toEqual([roomOf('a'), 2]);
  });

  test('so does one from a disposer that a failed injection runs', async () => {
    const { render, invalidate, hooks, ledger } = setup();
    const first = <Room key="a" id="a" />;
    const Failing = () => useInjected(Chat, (chat) => chat.room('b').missing(), []);
    await render([first]);
    hooks.inDisposer = () => {
      delete hooks.inDisposer;
      invalidate('repo a');
    };
    await render([first, <Boundary key="b" children={<Failing />} />]);
    expect([ledger.alive(), ledger.built('repo a')]).toEqual([roomOf('a'), 2]);
  });

  test.each([
    ['a layout effect', React.useLayoutEffect],
    ['an effect', React.useEffect],
  ])('%s of a child may invalidate as the screen mounts', async (_, useSomeEffect) => {
    const { render, invalidate, ledger } = setup();
    const Child = () => useSomeEffect(() => invalidate('repo a'), []);
    await render(<Room id="a" children={<Child />} />);
    expect(ledger.alive()).toEqual(roomOf('a'));
    expect(ledger.all.filter(({ stale, disposed }) => stale && !disposed)).toEqual([]);
  });
});

onRealScheduler(() => {
  test('what goes stale between a render and its throttled commit is replaced after it', async () => {
    const { render, invalidate, ledger, text } = setup();
    const gate = defer();
    await render(
      <Loading>
        <Wait on={gate} />
        <Room id="a" />
        <Loading children={<Wait on={defer()} />} />
      </Loading>,
    );
    await run(gate.resolve);
    expect(text()).toBe('loading');
    await settle(() => invalidate('repo a'));
    expect([text(), ledger.alive()]).toEqual(['model a, loading', roomOf('a')]);
    expect(ledger.built('repo a')).toBe(2);
  });
});
