import { Injector } from '@ninelives/api';
import { useInjected } from '@ninelives/react';
import { startTransition, useDeferredValue, useLayoutEffect, useState } from 'react';
import { describe, expect, test, vi } from 'vitest';
import { Chat, defer, roomOf } from './support/chat.js';
import { collectGarbage } from './support/garbage.js';
import {
  ABANDON_AFTER,
  flushSync,
  inEveryMode,
  isProduction,
  pass,
  run,
  settle,
  setup,
  THROTTLE,
} from './support/harness.js';
import { Boundary, Loading, resetBoundaries, Room, Show, Throw, Wait } from './support/screens.js';

const Rooms = new Injector('rooms');
const refs = { a: { current: () => 'a' }, b: { current: () => 'b' } };
const error = new Error('render');
const waiting = (id, gate, props) => <Room id={id} {...props} children={<Wait on={gate} />} />;
const distinct = (ledger) => [...new Set(ledger.alive())];

inEveryMode(() => {
  describe.each([
    ['the default', undefined, 30_000],
    ['a shorter abandonAfter', 2000, 2000],
  ])('with %s', (_, abandonAfter, delay) => {
    test.each([
      ['suspended', () => <Loading>{waiting('a', defer())}</Loading>],
      ['threw', () => <Boundary children={<Room id="a" children={<Throw error={error} />} />} />],
    ])('a render that %s is released on time', async (_, screen) => {
      const { render, ledger } = setup({ abandonAfter });
      await render(screen());
      await render(null);
      await pass(delay - 1);
      expect(distinct(ledger)).toEqual(roomOf('a'));
      await pass(1);
      expect(ledger.alive()).toEqual([]);
    });

    test('an abandoned transition is released on time, and the screen is not', async () => {
      const { render, transition, ledger, text } = setup({ abandonAfter });
      await render(<Room id="a" />);
      await transition(waiting('b', defer()));
      await transition(<Room id="a" />);
      await pass(delay);
      expect(text()).toBe('model a');
      expect(ledger.built('repo b')).toBe(1);
      expect(ledger.alive()).toEqual(roomOf('a'));
    });
  });

  test.each([Infinity, 2 ** 31])('abandonAfter %d does not overflow', async (abandonAfter) => {
    const { render, ledger, registry } = setup({ abandonAfter });
    await render(<Loading>{waiting('a', defer())}</Loading>);
    await pass(2 ** 31 - 1);
    expect(distinct(ledger)).toEqual(roomOf('a'));
    await registry.dispose();
  });

  test('the clock starts within the render in development, and after it in production', async () => {
    const { root, provide, ledger } = setup();
    const screen = <Boundary children={<Room id="a" children={<Throw error={error} />} />} />;
    await run(() => {
      flushSync(() => root.render(provide(screen)));
      vi.advanceTimersByTime(ABANDON_AFTER);
    });
    expect(distinct(ledger)).toEqual(isProduction ? roomOf('a') : []);
  });

  test('a render that commits in the same task sets a timer only in development', async () => {
    const { render } = setup({ abandonAfter: 1234 });
    const timers = vi.spyOn(globalThis, 'setTimeout');
    await render(<Room id="a" />);
    // The last 250 ms are a timer of their own, which starts when this one fires.
    expect(timers.mock.calls.some(([, delay]) => delay === 1234 - 250)).toBe(!isProduction);
  });

  test('the end of the registry releases attempts, and clears their timers', async () => {
    const { render, ledger, registry } = setup();
    await render(<Loading>{waiting('a', defer())}</Loading>);
    await pass(THROTTLE);
    await registry.dispose();
    expect(ledger.alive()).toEqual([]);
    expect(vi.getTimerCount()).toBe(0);
  });

  describe('when a retry commits, the earlier attempts are released at once', () => {
    const App = ({ provide, children }) => provide(children);

    test.each([
      ['outside the boundary', (provide, node) => provide(<Loading>{node}</Loading>)],
      ['inside the boundary', (provide, node) => <Loading>{provide(node)}</Loading>],
    ])('with the provider %s', async (_, arrange) => {
      const { root, provide, ledger, text } = setup();
      const [first, second] = [defer(), defer()];
      const screen = (
        <Room
          id="a"
          children={[first, second].map((on, i) => (
            <Wait key={i} on={on} />
          ))}
        />
      );
      await run(() => root.render(arrange(provide, screen)));
      await settle(first.resolve);
      await settle(second.resolve);
      expect(text()).toBe('model a');
      expect(ledger.alive()).toEqual(roomOf('a'));
      expect(ledger.built('repo a')).toBe(1);
      expect(vi.getTimerCount()).toBe(0);
    });

    test('but only at abandonAfter if each retry makes the provider anew', async () => {
      const { root, provide, ledger } = setup();
      const gate = defer();
      const screen = <Room id="a" children={<Wait on={gate} />} />;
      await run(() => root.render(<Loading children={<App provide={provide}>{screen}</App>} />));
      await settle(gate.resolve);
      await pass(ABANDON_AFTER);
      expect(ledger.alive()).toEqual(roomOf('a'));
      expect(ledger.built('repo a')).toBe(1);
    });

    test('with a select function and object deps', async () => {
      const { render, ledger } = setup();
      const gate = defer();
      function Screen() {
        const room = useInjected(Chat, (chat) => chat.room('a'), [{ id: 'a' }]);
        return [<Show key="show" value={room} />, <Wait key="wait" on={gate} />];
      }
      await render(<Loading children={<Screen />} />);
      await settle(gate.resolve);
      expect(ledger.alive()).toEqual(roomOf('a'));
    });

    test('with two select functions that have equal deps', async () => {
      const { render, ledger } = setup();
      const gate = defer();
      function Screen() {
        useInjected(Chat, (chat) => chat.room('a'), []);
        useInjected(Chat, (chat) => chat.room('b'), []);
        return <Wait on={gate} />;
      }
      await render(<Loading children={<Screen />} />);
      await settle(gate.resolve);
      expect(ledger.alive()).toEqual(['model a', 'model b', 'repo a', 'repo b', 'socket']);
    });

    test('after an error', async () => {
      const { root, render, provide, ledger, text } = setup();
      await render(<Boundary children={<Room id="a" children={<Throw error={error} />} />} />);
      await run(() => {
        root.render(provide(<Boundary children={<Room id="a" />} />));
        resetBoundaries();
      });
      expect(text()).toBe('model a');
      expect(ledger.alive()).toEqual(roomOf('a'));
      expect(ledger.built('repo a')).toBe(1);
    });
  });

  test.each([
    ['other arguments', (id) => useInjected(Chat, 'room', id)],
    ['another ref', (id) => useInjected(Rooms, 'at', refs[id])],
    [
      'another select function',
      (id) =>
        useInjected(Chat, id === 'a' ? (chat) => chat.room('a') : (chat) => chat.room('b'), []),
    ],
  ])('a commit leaves alone the attempt of a screen with %s', async (_, useRoom) => {
    const { render, registry, ledger } = setup();
    registry.register(Rooms, (provider) => ({ at: (ref) => provider.room(ref.current()).model() }));
    const gate = defer();
    const Screen = ({ id }) => <Show value={useRoom(id)} />;
    await render(
      <>
        <Loading>
          <Screen id="a" />
          <Wait on={gate} />
        </Loading>
        <Screen id="b" />
      </>,
    );
    await settle(gate.resolve);
    expect(ledger.built('repo a')).toBe(1);
    expect(ledger.alive()).toEqual(['model a', 'model b', 'repo a', 'repo b', 'socket']);
  });

  test('select functions are told apart where there is no source text, as in Hermes', async () => {
    vi.spyOn(Function.prototype, 'toString').mockReturnValue('function () { [bytecode] }');
    const { render, ledger } = setup();
    const gate = defer();
    const A = () => <Show value={useInjected(Chat, (chat) => chat.room('a'), [])} />;
    const B = () => <Show value={useInjected(Chat, (chat) => chat.room('b'), [])} />;
    await render([
      <Loading key="a" children={[<A key={1} />, <Wait key={2} on={gate} />]} />,
      <B key="b" />,
    ]);
    await settle(gate.resolve);
    expect(ledger.built('repo a')).toBe(1);
    expect(ledger.alive()).toEqual(['model a', 'model b', 'repo a', 'repo b', 'socket']);
  });

  test('a commit leaves alone an equal attempt that its own layout effect set off', async () => {
    const { render } = setup();
    const attempts = [];
    const Attempt = () => void attempts.push(useInjected(Chat, 'room', 'a'));
    const suspended = <Loading children={[<Attempt key={0} />, <Wait key={1} on={defer()} />]} />;
    function Page() {
      const [more, setMore] = useState(false);
      useLayoutEffect(() => setMore(true), []);
      return <Room id="a">{more && suspended}</Room>;
    }
    await render(<Page />);
    expect(new Set(attempts.map(({ disposed }) => !!disposed))).toEqual(new Set([false]));
  });

  test('what a released render was given can be collected', async () => {
    const { render } = setup();
    const gate = defer();
    const given = [];
    function Screen() {
      given.push(new WeakRef(useInjected(Chat, () => ({}), [])));
      return <Wait on={gate} />;
    }
    // React itself keeps the last two renders.
    for (const key of [1, 2, 3, 4]) await render(<Loading key={key} children={<Screen />} />);
    await pass(ABANDON_AFTER);
    await collectGarbage();
    expect(given[0].deref()).toBeUndefined();
  });

  test('a retry that comes after the release injects again', async () => {
    const { render, ledger, text } = setup();
    const gate = defer();
    await render(<Loading>{waiting('a', gate)}</Loading>);
    await pass(ABANDON_AFTER);
    expect(ledger.alive()).toEqual([]);
    await settle(gate.resolve);
    expect(text()).toBe('model a');
    expect(ledger.alive()).toEqual(roomOf('a'));
  });

  describe('a pending transition', () => {
    async function startPending() {
      const app = setup();
      const gate = defer();
      const seen = [];
      const set = {};
      function Screen() {
        const [id, setId] = useState('a');
        const [, setCount] = useState(0);
        Object.assign(set, { id: setId, count: setCount });
        const children = id === 'b' && <Wait on={gate} />;
        return <Room id={id} seen={(room) => seen.push(room)} children={children} />;
      }
      await app.render(<Loading children={<Screen />} />);
      await run(() => startTransition(() => set.id('b')));
      return { ...app, gate, seen, set };
    }

    test('leaves the screen its value through urgent updates, and reuses its own', async () => {
      const { gate, seen, set, ledger, calls, text } = await startPending();
      calls.length = 0;
      await run(() => set.count(1));
      await run(() => set.count(2));
      expect(new Set(seen).size).toBe(1);
      expect(ledger.alive()).toEqual(['model a', 'model b', 'repo a', 'repo b', 'socket']);

      await settle(gate.resolve);
      expect(text()).toBe('model b');
      expect(calls).toEqual([]);
      expect(ledger.alive()).toEqual(roomOf('b'));
    });

    test('starts its clock again at each render', async () => {
      const { set, ledger } = await startPending();
      await pass(ABANDON_AFTER - 1);
      await run(() => set.count(1));
      await pass(ABANDON_AFTER - 1);
      expect(ledger.alive()).toContain('model b');
      await pass(1);
      expect(ledger.alive()).toEqual(roomOf('a'));
    });

    test('injects again if it outlasts its hold', async () => {
      const { gate, ledger, text } = await startPending();
      await pass(ABANDON_AFTER);
      expect(ledger.alive()).toEqual(roomOf('a'));
      await settle(gate.resolve);
      expect(text()).toBe('model b');
      expect(ledger.alive()).toEqual(roomOf('b'));
    });

    test('gives way to a later one', async () => {
      const { set, ledger, text } = await startPending();
      await run(() => startTransition(() => set.id('c')));
      expect(text()).toBe('model c');
      expect(ledger.alive()).not.toContain('repo a');
      await pass(ABANDON_AFTER);
      expect(ledger.alive()).toEqual(roomOf('c'));
    });

    test('is released after its screen has gone', async () => {
      const { render, ledger } = await startPending();
      await render(null);
      expect(ledger.alive()).not.toContain('repo a');
      await pass(ABANDON_AFTER);
      expect(ledger.alive()).toEqual([]);
    });
  });

  test('a deferred argument keeps the old value until the new one commits', async () => {
    const { render, ledger, text } = setup();
    const gate = defer();
    function Screen({ id }) {
      const deferred = useDeferredValue(id);
      return <Room id={deferred}>{deferred === 'b' && <Wait on={gate} />}</Room>;
    }
    await render(<Loading children={<Screen id="a" />} />);
    await render(<Loading children={<Screen id="b" />} />);
    expect(text()).toBe('model a');
    await settle(gate.resolve);
    expect(ledger.alive()).toEqual(roomOf('b'));
    expect([ledger.built('repo a'), ledger.built('repo b')]).toEqual([1, 1]);
  });
});
