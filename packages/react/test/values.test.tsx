import { Injector } from '@ninelives/api';
import { currentLifetime } from '@ninelives/core';
import { useInjected, useSuspenseInjected } from '@ninelives/react';
import { Profiler, useState } from 'react';
import { describe, expect, test } from 'vitest';
import { Chat, roomOf } from './support/chat.js';
import { ABANDON_AFTER, inEveryMode, pass, run, setup } from './support/harness.js';
import { Room, Show } from './support/screens.js';

inEveryMode(({ doubles }) => {
  describe.each([
    ['a method', (id) => useInjected(Chat, 'room', id)],
    ['a select function', (id) => useInjected(Chat, (chat) => chat.room(id), [id])],
    ['a method that need not suspend', (id) => useSuspenseInjected(Chat, 'room', id)],
  ])('injecting by %s', (_, useRoom) => {
    function Screen({ id, renders }) {
      const room = useRoom(id);
      renders?.push(room);
      return <Show value={room} />;
    }

    test('a mount has its value at once, and renders and commits once', async () => {
      const { render, ledger, calls } = setup();
      const renders = [];
      const commits = [];
      await render(
        <Profiler id="screen" onRender={(_, phase) => commits.push(phase)}>
          <Screen id="a" renders={renders} />
        </Profiler>,
      );
      expect(renders.map(({ name }) => name)).toEqual(Array(doubles ? 2 : 1).fill('model a'));
      expect(commits.filter((phase) => phase !== 'mount')).toEqual([]);
      expect(calls.length).toBeLessThanOrEqual(renders.length);
      expect(ledger.alive()).toEqual(roomOf('a'));
    });

    test('a re-render injects nothing, however much later', async () => {
      const { render, ledger, calls } = setup();
      const renders = [];
      await render(<Screen id="a" renders={renders} />);
      const [mounted] = renders.splice(0).reverse();
      calls.length = 0;

      await render(<Screen id="a" renders={renders} />);
      await pass(2 * ABANDON_AFTER);
      await render(<Screen id="a" renders={renders} />);
      expect(calls).toEqual([]);
      expect(renders.map((room) => room === mounted)).toEqual(Array(doubles ? 4 : 2).fill(true));
      expect(ledger.alive()).toEqual(roomOf('a'));
    });

    test('no render sees the value of earlier arguments', async () => {
      const { render, ledger, calls } = setup();
      await render(<Screen id="a" />);
      for (const id of ['b', 'a', 'c']) {
        const renders = [];
        calls.length = 0;
        await render(<Screen id={id} renders={renders} />);
        expect(renders.map(({ name }) => name)).toEqual(Array(doubles ? 2 : 1).fill(`model ${id}`));
        expect(calls).toEqual([['room', id]]);
        expect(ledger.alive()).toEqual(roomOf(id));
      }
    });

    test('an argument that changes during a render gets its own value', async () => {
      const { render, text, ledger } = setup();
      function Redirecting() {
        const [id, setId] = useState('old');
        const room = useRoom(id);
        if (id === 'old') setId('new');
        return <Show value={room} />;
      }
      await render(<Redirecting />);
      expect(text()).toBe('model new');
      await pass(ABANDON_AFTER);
      expect(ledger.alive()).toEqual(roomOf('new'));
    });
  });

  describe.each([
    ['useInjected', useInjected],
    ['useSuspenseInjected', useSuspenseInjected],
  ])('%s', (_, useHook) => {
    async function resultOf(delegate, ...call) {
      const { render, registry } = setup();
      const injector = new Injector('other');
      registry.register(injector, () => delegate);
      let result = 'not rendered';
      const Screen = () => void (result = useHook(injector, ...call));
      await render(<Screen />);
      return result;
    }

    test.each([undefined, null, 0, '', false, NaN, { then: 'no function' }, () => {}])(
      'gives %o as it is',
      async (value) => expect(await resultOf({ get: () => value }, 'get')).toBe(value),
    );

    test('calls a method on its delegate, with the very arguments', async () => {
      class Delegate {
        echo(...args) {
          return [this, ...args];
        }
      }
      const [delegate, filter] = [new Delegate(), { unread: true }];
      const result = await resultOf(delegate, 'echo', filter, undefined, [1]);
      expect(result).toEqual([delegate, filter, undefined, [1]]);
      expect(result[0]).toBe(delegate);
      expect(result[1]).toBe(filter);
    });

    test('takes a symbol as the name of a method', async () => {
      const name = Symbol('get');
      expect(await resultOf({ [name]: () => 'found' }, name)).toBe('found');
    });

    test('tells apart two symbols that read the same', async () => {
      const [first, second] = [Symbol('get'), Symbol('get')];
      const fallback = () => ({ [first]: () => 'first', [second]: () => 'second' });
      const Both = new Injector('both', { fallback });
      const Screen = ({ method }) => <p>{useHook(Both, method)}</p>;
      const { render, text } = setup();
      await render(<Screen method={first} />);
      await render(<Screen method={second} />);
      expect(text()).toBe('second');
    });

    test("uses an injector's fallback", async () => {
      const Flags = new Injector('flags', { fallback: () => ({ get: () => 'default' }) });
      const Screen = () => <p>{useHook(Flags, 'get')}</p>;
      const { render, text } = setup();
      await render(<Screen />);
      expect(text()).toBe('default');
    });

    test('injects again for another method or injector, but not for a namesake', async () => {
      const { render, text, registry, calls } = setup();
      const Other = new Injector('other');
      registry.register(Other, () => ({ repo: () => ({ name: 'other repo' }) }));
      const Screen = ({ injector, method }) => <p>{useHook(injector, method, 'a').name}</p>;

      await render(<Screen injector={Chat} method="room" />);
      await render(<Screen injector={Chat} method="repo" />);
      expect(text()).toBe('repo a');
      calls.length = 0;
      await render(<Screen injector={new Injector('chat')} method="repo" />);
      expect(calls).toEqual([]);
      await render(<Screen injector={Other} method="repo" />);
      expect(text()).toBe('other repo');
    });
  });

  test('useInjected gives a promise as it is', async () => {
    const promise = Promise.resolve();
    const get = () => promise;
    let result;
    const Screen = () => void (result = useInjected(Chat, 'run', get));
    await setup().render(<Screen />);
    expect(result).toBe(promise);
  });

  test('useInjected gives a proxy that refuses every question', async () => {
    const refuse = () => expect.unreachable();
    const strict = new Proxy({}, { get: refuse, getPrototypeOf: refuse });
    const get = () => strict;
    let isSame;
    const Screen = () => void (isSame = useInjected(Chat, 'run', get) === strict);
    await setup().render(<Screen />);
    expect(isSame).toBe(true);
  });

  test("a select function gets the screen's lifetime", async () => {
    const { render } = setup();
    const ended = [];
    let given;
    function Screen() {
      const select = (_, lifetime) => {
        lifetime.onDispose(() => ended.push(lifetime));
        return { lifetime, current: currentLifetime() };
      };
      given = useInjected(Chat, select, []);
    }
    await render(<Screen />);
    const { lifetime, current } = given;
    expect(current.signal).toBe(lifetime.signal);
    expect(lifetime.signal.aborted).toBe(false);

    await render(null);
    expect(lifetime.signal.aborted).toBe(true);
    expect(ended.filter((each) => each === lifetime)).toHaveLength(1);
  });

  test('a select function runs again only when its deps change, and then the latest', async () => {
    const { render, text } = setup();
    const Screen = ({ dep, other }) => <p>{useInjected(Chat, () => dep + other, [dep])}</p>;
    await render(<Screen dep="a" other="1" />);
    await render(<Screen dep="a" other="2" />);
    expect(text()).toBe('a1');
    await render(<Screen dep="b" other="3" />);
    expect(text()).toBe('b3');
  });

  test('a screen that switches to another select function injects again', async () => {
    const { render, text } = setup();
    const selects = { a: (chat) => chat.room('a'), b: (chat) => chat.room('b') };
    const Screen = ({ id }) => <Show value={useInjected(Chat, selects[id], [])} />;
    for (const id of ['a', 'b', 'a']) {
      await render(<Screen id={id} />);
      expect(text()).toBe(`model ${id}`);
    }
  });

  test('a change of state re-renders only the screen that has it', async () => {
    const { render, calls } = setup();
    const seen = [];
    let update;
    function Counter() {
      update = useState(0)[1];
      return <Room id="b" />;
    }
    await render([<Room key="a" id="a" seen={(room) => seen.push(room)} />, <Counter key="b" />]);
    seen.length = calls.length = 0;
    await run(() => update(1));
    expect([seen, calls]).toEqual([[], []]);
  });
});
