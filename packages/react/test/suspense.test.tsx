import { Injector } from '@ninelives/api';
import { useInjected, useSuspenseInjected } from '@ninelives/react';
import { Profiler, useState } from 'react';
import { describe, expect, test, vi } from 'vitest';
import { Chat, defer, historyOf } from './support/chat.js';
import { collectGarbage } from './support/garbage.js';
import {
  ABANDON_AFTER,
  addRoot,
  inEveryMode,
  pass,
  run,
  settle,
  setup,
} from './support/harness.js';
import { History, Loading, Room, Show, Wait } from './support/screens.js';

const Instant = new Injector('instant');
const history = (id, props) => <Loading children={<History id={id} {...props} />} />;
const names = (requests) => requests.map(({ name }) => name);

inEveryMode(() => {
  test.each([
    ['outside the boundary', (provide, node) => provide(<Loading>{node}</Loading>)],
    ['inside the boundary', (provide, node) => <Loading>{provide(node)}</Loading>],
    ['and no boundary', (provide, node) => provide(node)],
  ])('a fresh promise at each call loads once, with the provider %s', async (_, arrange) => {
    const { root, provide, requests, ledger, text } = setup();
    await run(() => root.render(arrange(provide, <History id="a" />)));
    expect(text()).not.toContain('history');
    await settle(requests[0].resolve);
    expect(text()).toBe('history a');
    expect(requests).toHaveLength(1);
    expect(ledger.alive()).toEqual(historyOf('a'));

    await run(() => root.render(null));
    expect(ledger.alive()).toEqual([]);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('callers with equal arguments share one injection, which ends with the last', async () => {
    const { render, requests, ledger, calls } = setup();
    const seen = new Set();
    const show = (...keys) =>
      render(keys.map((key) => <div key={key}>{history('a', { seen: (h) => seen.add(h) })}</div>));
    await show(1);
    await show(1, 2);
    await settle(requests[0].resolve);
    await show(1, 2, 3);
    expect(seen.size).toBe(1);
    await show(3);
    await pass(2 * ABANDON_AFTER);
    expect(ledger.alive()).toEqual(historyOf('a'));
    expect(calls).toEqual([['history', 'a']]);
    await show();
    expect(ledger.alive()).toEqual([]);
  });

  test('the arrival of a value takes one commit', async () => {
    const { root, provide, requests, text } = setup();
    const onRender = vi.fn();
    await settle(() =>
      root.render(<Profiler id="app" onRender={onRender} children={provide(history('a'))} />),
    );
    onRender.mockClear();
    await settle(requests[0].resolve);
    expect(text()).toBe('history a');
    expect(onRender.mock.calls.length).toBeLessThanOrEqual(1); // A production build has no Profiler.
  });

  test('a later caller does not suspend', async () => {
    const { render, provide, requests } = setup();
    await render(history('a'));
    await settle(requests[0].resolve);
    const other = addRoot();
    await run(() => other.render(provide(history('a'))));
    expect(other.text()).toBe('history a');
    expect(requests).toHaveLength(1);
  });

  test('other arguments, another method or another registry load on their own', async () => {
    const [app, other] = [setup(), setup()];
    await app.render(
      <>
        {history('a')}
        {history('b')}
        {history('a', { method: 'members' })}
        {other.provide(history('a'))}
      </>,
    );
    expect(names(app.requests)).toEqual(['history a', 'history b', 'members a']);
    await settle(app.requests[1].resolve);
    expect(app.text()).toBe('loading, history b, loading, loading');
    expect(names(other.requests)).toEqual(['history a']);
  });

  test('useInjected has no part in the shared injection', async () => {
    const { render, ledger } = setup();
    await render([<Room key="own" id="a" />, <History key="shared" id="a" method="room" />]);
    expect(ledger.alive()).toEqual(['model a', 'model a', 'repo a', 'socket']);
  });

  test('an inline object argument loads once', async () => {
    const { render, requests, text } = setup();
    const Screen = () => <Show value={useSuspenseInjected(Chat, 'history', 'a', { page: [1] })} />;
    await render(<Loading children={<Screen />} />);
    await settle(requests[0].resolve);
    await render(<Loading children={<Screen />} />);
    expect(text()).toBe('history a');
    expect(requests).toHaveLength(1);
  });

  test('two readers of an async rcDep build it once', async () => {
    const { render, requests, ledger, text } = setup();
    const Screen = ({ tag }) => <Show value={useSuspenseInjected(Chat, 'members', 'a', tag)} />;
    await render([1, 2].map((tag) => <Loading key={tag} children={<Screen tag={tag} />} />));
    await settle(requests[0].resolve);
    expect(text()).toBe('members a, members a');
    expect([requests.length, ledger.built('members a')]).toEqual([1, 1]);
  });

  test.each([
    ['undefined', undefined, (value) => Promise.resolve(value)],
    ['null', null, (value) => Promise.resolve(value)],
    ['an error as a value', new Error('value'), (value) => Promise.resolve(value)],
    ['the value of a thenable', 'late', (value) => ({ then: (resolve) => void resolve(value) })],
  ])('gives %s', async (_, value, promise) => {
    const { render, calls } = setup();
    const load = () => promise(value);
    let result = 'not rendered';
    const Screen = () => void (result = useSuspenseInjected(Chat, 'run', load));
    await render(<Loading children={<Screen />} />);
    await pass(1000);
    expect(result).toBe(value);
    expect(calls).toHaveLength(1);
  });

  test.each(['render', 'transition'])(
    'a key change in a %s keeps the old until then',
    async (how) => {
      const app = setup();
      await app.render(history('a'));
      await settle(app.requests[0].resolve);
      await app[how](history('b'));
      await pass(2 * ABANDON_AFTER);
      expect(app.text()).toBe(how === 'render' ? 'loading' : 'history a');
      expect(app.ledger.alive()).toEqual(['history a', 'repo a', 'repo b', 'socket']);

      await settle(app.requests[1].resolve);
      expect(app.text()).toBe('history b');
      expect(app.ledger.alive()).toEqual(historyOf('b'));
      expect(app.requests).toHaveLength(2);
    },
  );

  test('an answer to earlier arguments that comes last is not shown', async () => {
    const { render, requests, ledger, text } = setup();
    await render(history('a'));
    await render(history('b'));
    await settle(requests[1].resolve);
    await settle(requests[0].resolve);
    expect(text()).toBe('history b');
    await pass(ABANDON_AFTER);
    expect(ledger.alive()).toEqual(historyOf('b'));
  });

  test('React comes to rest while two boundaries wait for values', async () => {
    const { render, text } = setup();
    const update = {};
    function Pane({ id }) {
      update[id] = useState(0)[1];
      return <Loading children={<History id={id} />} />;
    }
    await render(['a', 'b'].map((id) => <Pane key={id} id={id} />));
    await settle(() => update.a(1));
    expect(text()).toBe('loading, loading');
  });

  test.each([
    ['a value', (load) => useSuspenseInjected(Chat, 'run', load)],
    ['a chunk', () => useInjected(Instant, 'get')],
  ])('hooks may follow one that waits only a microtask for %s', async (_, useValue) => {
    const { transition, registry, text } = setup();
    registry.registerLazy(Instant, async () => () => ({ get: () => 'loaded' }));
    const load = async () => 'loaded';
    const Screen = () => <p>{useValue(load) + useState('!')[0]}</p>;
    await transition(<Loading children={<Screen />} />);
    await pass(1000);
    expect(text()).toBe('loaded!');
  });

  test('a chunk, a value and another, each a microtask away, load with no complaint', async () => {
    const { transition, registry, text } = setup();
    registry.registerLazy(Instant, async () => () => ({ get: async (word) => word }));
    const useWord = (word) => useSuspenseInjected(Instant, 'get', word);
    const Screen = () => <p>{useWord('all ') + useWord('loaded') + useState('!')[0]}</p>;
    await transition(<Loading children={<Screen />} />);
    await pass(1000);
    expect(text()).toBe('all loaded!');
  });

  test('a return after the release loads again', async () => {
    const { render, requests, text } = setup();
    await render(history('a'));
    await settle(requests[0].resolve);
    await render(null);
    await render(history('a'));
    expect(text()).toBe('loading');
    expect(requests).toHaveLength(2);
  });

  test('a value that has been released can be collected', async () => {
    const { render, registry } = setup();
    const values = [];
    const load = () => {
      const value = {};
      values.push(new WeakRef(value));
      return value;
    };
    registry.register(Instant, () => ({ load }));
    const Screen = ({ page }) => void useSuspenseInjected(Instant, 'load', page);
    // React itself keeps the last two renders.
    for (const page of [1, 2, 3, 4]) await render(<Screen key={page} page={page} />);
    await collectGarbage();
    expect(values[0].deref()).toBeUndefined();
  });

  test('a return within keepAlive shows no fallback', async () => {
    const { render, requests, ledger, text } = setup({ keepAlive: 5000 });
    const members = history('a', { method: 'members' });
    await render(members);
    await settle(requests[0].resolve);
    await render(null);
    await pass(4000);
    await render(members);
    expect(text()).toBe('members a');
    await pass(2 * ABANDON_AFTER);
    expect(ledger.alive()).toEqual(['members a', 'repo a', 'socket']);
    expect(requests).toHaveLength(1);
  });

  describe('a load that outlasts abandonAfter', () => {
    test('is not abandoned', async () => {
      const { render, requests, text } = setup();
      await render(history('a'));
      await pass(5 * ABANDON_AFTER);
      expect(requests[0].signal.aborted).toBe(false);
      await settle(requests[0].resolve);
      expect(text()).toBe('history a');
      expect(requests).toHaveLength(1);
    });

    test('finds a new value from the useInjected before it', async () => {
      const { render, requests, ledger, text } = setup();
      function Screen() {
        const room = useInjected(Chat, 'room', 'b');
        const history = useSuspenseInjected(Chat, 'history', 'a');
        return [room, history].map((value, i) => <Show key={i} value={value} />);
      }
      await render(<Loading children={<Screen />} />);
      await pass(2 * ABANDON_AFTER);
      await settle(requests[0].resolve);
      expect(text()).toBe('model b, history a');
      expect(ledger.alive()).toEqual(['history a', 'model b', 'repo a', 'repo b', 'socket']);
    });

    test('ends the fallback although another such load comes after it', async () => {
      const { render, requests, text } = setup();
      await render(<Loading children={<History id="a" children={<History id="b" />} />} />);
      for (let answered = 0; answered < 6 && text() === 'loading'; answered++) {
        await pass(2 * ABANDON_AFTER);
        await settle(requests[answered].resolve);
      }
      expect(text()).toBe('history a, history b');
    });
  });

  test('loads in a row happen once each, and are all released at the unmount', async () => {
    const { render, requests, ledger, text } = setup();
    function Screen() {
      const a = useSuspenseInjected(Chat, 'history', 'a');
      const b = useSuspenseInjected(Chat, 'history', 'b');
      return [a, b].map((value, i) => <Show key={i} value={value} />);
    }
    await render(<Loading children={<Screen />} />);
    await settle(requests[0].resolve);
    await settle(requests[1].resolve);
    expect(text()).toBe('history a, history b');
    expect(requests).toHaveLength(2);
    await render(null);
    expect(ledger.alive()).toEqual([]);
  });

  test('a value waits for a sibling that is still suspended', async () => {
    const { render, requests, text } = setup();
    const gate = defer();
    await render(<Loading children={<History id="a" children={<Wait on={gate} />} />} />);
    await settle(requests[0].resolve);
    await pass(ABANDON_AFTER / 2);
    await settle(gate.resolve);
    expect(text()).toBe('history a');
    expect(requests).toHaveLength(1);
  });

  describe('a screen that leaves mid-load', () => {
    test('has what then opens closed, abandonAfter from its arrival', async () => {
      const { render, requests, ledger } = setup();
      await render(history('a'));
      await render(null);
      await pass(ABANDON_AFTER / 2);
      await run(requests[0].resolve);
      await pass(ABANDON_AFTER - 1);
      expect(ledger.alive()).toEqual(historyOf('a'));
      await pass(1);
      expect(ledger.alive()).toEqual([]);
    });

    test('finds the same load when it comes back', async () => {
      const { render, requests, ledger, text } = setup();
      await render(history('a'));
      await render(null);
      await render(history('a'));
      await settle(requests[0].resolve);
      expect(text()).toBe('history a');
      expect(requests).toHaveLength(1);
      await render(null);
      expect(ledger.alive()).toEqual([]);
    });

    test('with useInjected aborts the load, and has what still opens closed', async () => {
      const { render, requests, ledger } = setup();
      const Screen = () => void useInjected(Chat, 'members', 'a');
      await render(<Screen />);
      await render(null);
      expect(requests.map(({ signal }) => signal.aborted)).toEqual([true]);
      await run(requests[0].resolve);
      expect(ledger.built('members a')).toBe(1);
      expect(ledger.alive()).toEqual([]);
    });

    test.each(['resolve', 'reject'])('may end the registry before the %s', async (outcome) => {
      const { render, requests, registry, ledger } = setup();
      await render(history('a'));
      await render(null);
      const disposed = registry.dispose();
      expect(requests[0].signal.aborted).toBe(true);
      await run(() => requests[0][outcome](new Error('aborted')));
      await disposed;
      expect(ledger.alive()).toEqual([]);
    });
  });
});
