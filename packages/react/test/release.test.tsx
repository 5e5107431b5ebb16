import { useInjected } from '@ninelives/react';
import { Component, memo, startTransition, useEffect, useLayoutEffect, useState } from 'react';
import { describe, expect, test, vi } from 'vitest';
import { Chat, roomOf } from './support/chat.js';
import { flushSync, inEveryMode, run, setup } from './support/harness.js';
import { Boundary, caught, History, Room, Show, Slow, Throw } from './support/screens.js';

inEveryMode(() => {
  describe.each([
    ['useInjected', Room],
    ['useSuspenseInjected', (props) => <History method="room" {...props} />],
  ])('a screen with %s', (_, Screen) => {
    const removals = {
      'an update': ({ render }) => render(null),
      'a slow transition': ({ transition }) => transition(<Slow />),
      flushSync: ({ root }) => run(() => flushSync(() => root.render(null))),
      'the end of its root': ({ root }) => run(() => root.unmount()),
    };

    test.each(Object.keys(removals))(
      'removed by %s releases after the last cleanup, in the same turn',
      async (removal) => {
        const app = setup();
        const alive = {};
        function Child() {
          const note = async () => {
            alive.atCleanup = app.ledger.alive();
            for (let i = 0; i < 10; i++) await Promise.resolve();
            alive.afterMicrotasks = app.ledger.alive();
          };
          useEffect(() => () => void note());
        }
        await app.render(<Screen id="a" children={<Child />} />);
        await removals[removal](app);
        expect(alive).toEqual({ atCleanup: roomOf('a'), afterMicrotasks: [] });
        expect(vi.getTimerCount()).toBe(0);
      },
    );

    test('leaves no timer running once it has mounted or changed', async () => {
      const { render } = setup();
      await render(<Screen id="a" />);
      expect(vi.getTimerCount()).toBe(0);
      await render(<Screen id="b" />);
      expect(vi.getTimerCount()).toBe(0);
    });

    test.each(['render', 'transition'])('keeps the old value for cleanups in a %s', async (how) => {
      const app = setup();
      let atCleanup;
      const Child = () => useEffect(() => () => void (atCleanup = app.ledger.alive()));
      await app.render(<Screen id="a" children={<Child />} />);
      await app[how](<Screen id="b" children={[<Child key="child" />, <Slow key="slow" />]} />);
      expect(atCleanup).toEqual(['model a', 'model b', 'repo a', 'repo b', 'socket']);
      expect(app.ledger.alive()).toEqual(roomOf('b'));
    });

    test('survives changes that come faster than microtasks', async () => {
      const { root, provide, ledger, text } = setup();
      await run(() => {
        for (const id of ['a', 'b', 'a', '', 'a', 'b', 'a']) {
          flushSync(() => root.render(provide(id && <Screen id={id} />)));
        }
      });
      expect(text()).toBe('model a');
      expect(ledger.alive()).toEqual(roomOf('a'));
      expect(ledger.built('socket')).toBe(1);
    });

    test.each([
      ['a layout effect', useLayoutEffect],
      ['an effect', useEffect],
    ])('is released if %s removes it as it mounts', async (_, useSomeEffect) => {
      const { render, ledger } = setup();
      function Flash() {
        const [shown, setShown] = useState(true);
        useSomeEffect(() => setShown(false), []);
        return shown && <Screen id="a" />;
      }
      await render(<Flash />);
      expect(ledger.built('repo a')).toBe(1);
      expect(ledger.alive()).toEqual([]);
    });

    test.each([
      ['a layout effect', useLayoutEffect],
      ['an effect', useEffect],
    ])('is released if %s of its child throws', async (_, useSomeEffect) => {
      const { render, ledger, text } = setup();
      const error = new Error('effect');
      const Child = () =>
        useSomeEffect(() => {
          throw error;
        });
      await render(<Boundary children={<Screen id="a" children={<Child />} />} />);
      expect(text()).toBe('failed');
      expect(ledger.alive()).toEqual([]);
    });

    test('is released when a boundary replaces it', async () => {
      const { render, ledger } = setup();
      const error = new Error('render');
      await render(<Boundary children={<Screen id="a" />} />);
      await render(<Boundary children={<Screen id="a" children={<Throw error={error} />} />} />);
      expect(caught).toEqual([error]);
      expect(ledger.alive()).toEqual([]);
    });
  });

  test('class components and memoised children never see a disposed value', async () => {
    const { render, ledger } = setup();
    const uses = [];
    class Legacy extends Component {
      componentDidUpdate(before) {
        uses.push(before.room.use('componentDidUpdate'));
      }
      componentWillUnmount() {
        uses.push(this.props.room.use('componentWillUnmount'));
      }
      render() {
        return null;
      }
    }
    const Memoised = memo(Show);
    function Screen({ id }) {
      const room = useInjected(Chat, 'room', id);
      return [<Legacy key="class" room={room} />, <Memoised key="memo" value={room} />];
    }
    await render(<Screen id="a" />);
    uses.length = 0;
    await render(<Screen id="b" />);
    await render(null);
    expect(uses).toEqual(['model a', 'model b']);
    expect(ledger.faults).toEqual([]);
  });

  test('a disposer may update other screens', async () => {
    const { render, text, ledger } = setup();
    let setId;
    function Next() {
      const [id, set] = useState('b');
      setId = set;
      return <Room id={id} />;
    }
    function Leaving() {
      const leave = () => startTransition(() => setId?.('c'));
      const lifetime = useInjected(Chat, (_, lifetime) => lifetime, []);
      useEffect(() => lifetime.onDispose(leave), [lifetime]);
    }
    await render([<Leaving key="leaving" />, <Next key="next" />]);
    expect(text()).toBe('model b');
    await render([<Next key="next" />]);
    expect(text()).toBe('model c');
    expect(ledger.alive()).toEqual(roomOf('c'));
  });
});
