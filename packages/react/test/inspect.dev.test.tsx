import { ABANDON_AFTER, inEveryMode, pass, run, settle, setup } from './support/harness.js';
import { assertNoLeaks, inspect, observe, whyAlive } from '@ninelives/core/inspect';
import {
  ScopeProvider,
  useInjected,
  useInjectedCallback,
  useSuspenseInjected,
} from '@ninelives/react';
import { createRef, forwardRef, memo } from 'react';
import { expect, it } from 'vitest';
import { Chat, defer, RoomScope } from './support/chat.js';
import { History, Loading, Room, Wait } from './support/screens.js';

const lifetimes = ({ registry }) =>
  inspect(registry).nodes.filter(({ kind }) => kind === 'lifetime');

/** The names of what has been disposed, apart by whether it was wasted. */
function disposals({ registry }) {
  const [wasted, used] = [new Set(), new Set()];
  observe(registry, (event) => {
    if (event.type === 'disposed') (event.wasted ? wasted : used).add(event.node.name);
  });
  return { wasted, used };
}

const useNote = () => useInjected(Chat, (chat) => chat.note(), [{ page: 1 }]).name;

/** Calls a screen from inside a hook of its own, as MobX does. */
function observer(render) {
  const useObserver = (work) => work();
  // eslint-disable-next-line react-hooks/rules-of-hooks -- MobX names it so.
  const observerComponent = (props) => useObserver(() => render(props));
  return memo(observerComponent);
}

const stuck = (node) => (
  <Loading>
    {node}
    <Wait on={defer()} />
  </Loading>
);

inEveryMode(() => {
  it('labels a screen’s lifetime with its call and its React component', async () => {
    const app = setup();
    await app.render(<Room id="a" />);
    expect(lifetimes(app)).toStrictEqual([
      {
        id: expect.any(Number),
        kind: 'lifetime',
        name: 'chat.room("a")',
        group: 'chat.room',
        reactComponent: 'Room',
        state: 'live',
        holders: [],
      },
    ]);

    const socket = inspect(app.registry).nodes.find(({ name }) => name === 'app.socket');
    expect(whyAlive(app.registry, socket.id).map((chain) => chain.map(({ name }) => name))).toEqual(
      [['chat.room("a")', 'room("a").model', 'room("a").repo', 'app.socket']],
    );
  });

  it('finds the React component through a custom hook and memo', async () => {
    const Notes = memo(function Notes() {
      return useNote();
    });
    const app = setup();
    await app.render(<Notes />);
    expect(lifetimes(app)).toMatchObject([
      { name: 'chat.select({"page":1})', reactComponent: 'Notes' },
    ]);
  });

  it.each([
    [
      'a name of its own',
      memo(
        forwardRef(function Notes(_, ref) {
          return useNote(ref);
        }),
      ),
      'Notes',
    ],
    [
      'a wrapper that calls it',
      observer(function Notes() {
        return useNote();
      }),
      'Notes',
    ],
    ['no name, by its file', memo(() => useNote()), 'inspect.dev.test.tsx'],
    ['no name in a wrapper, by its file', observer(() => useNote()), 'inspect.dev.test.tsx'],
  ])('names a screen with %s', async (_, Screen, reactComponent) => {
    const app = setup();
    await app.render(<Screen />);
    expect(lifetimes(app)).toMatchObject([{ reactComponent }]);
  });

  it('spells arguments as core spells keys', async () => {
    const app = setup();
    const args = ['a', { z: [1n], a: new Date(5), long: 'x'.repeat(99) }, new Map(), createRef()];
    const Screen = () => void useInjected(Chat, 'note', ...args);
    await app.render(<Screen />);
    expect(lifetimes(app)[0].name).toBe(`chat.note(${args.map(app.registry.keyOf).join(', ')})`);
  });

  it('spells arguments that are no keys', async () => {
    const app = setup();
    const cyclic = [];
    cyclic.push(cyclic);
    const Screen = () => void useInjected(Chat, 'note', cyclic, [1, <b title="a" />]);
    await app.render(<Screen />);
    expect(lifetimes(app)[0].name).toMatch(
      /^chat\.note\(Object#\d+, \[1,<"b" key=null \{"title":"a"\}>\]\)$/,
    );
  });

  it('names the screens that hold a shared load now', async () => {
    const app = setup();
    const Left = () => void useSuspenseInjected(Chat, 'note');
    const Right = () => void useSuspenseInjected(Chat, 'note');
    async function holdersWith(...screens) {
      await app.render(screens);
      return lifetimes(app).map(({ reactComponent }) => reactComponent);
    }
    const [left, right] = [<Left key="left" />, <Right key="right" />];
    expect(await holdersWith(left)).toEqual(['Left']);
    expect(await holdersWith(left, right, <Right key="again" />)).toEqual(['Left, Right']);
    expect(await holdersWith(right)).toEqual(['Right']);
    expect(await holdersWith(right, <div key="stuck">{stuck(<Left />)}</div>)).toEqual(['Right']);
  });

  it('shows a ScopeProvider as one lifetime', async () => {
    const app = setup();
    await app.render(<ScopeProvider scope={RoomScope} value="x" />);
    expect(lifetimes(app)).toMatchObject([{ name: 'room("x")', reactComponent: 'ScopeProvider' }]);
  });

  it('names the scope that a nested RegistryProvider carries over', async () => {
    const [app, inner] = [setup(), setup()];
    await app.render(<ScopeProvider scope={RoomScope} value="x" children={inner.provide()} />);
    expect(lifetimes(inner)).toMatchObject([{ name: 'room()' }]);
  });

  it('names a running call after its method', async () => {
    const app = setup();
    const calls = [];
    const Uploader = () => void calls.push(useInjectedCallback(Chat, 'upload'));
    await app.render(<Uploader />);
    void calls.at(-1)('a');
    expect(lifetimes(app)).toMatchObject([{ name: 'chat.upload' }]);
  });

  it('marks a render until it commits', async () => {
    const app = setup();
    const gate = defer();
    await app.render(
      <Loading>
        <Room id="a" />
        <Wait on={gate} />
      </Loading>,
    );
    expect(new Set(lifetimes(app).map((node) => node.uncommitted))).toEqual(new Set([true]));
    expect(() => assertNoLeaks(app.registry)).toThrow('chat.room("a") in <Room>, never committed');

    await settle(gate.resolve);
    expect(lifetimes(app).map((node) => node.uncommitted)).toEqual([undefined]);
  });

  it('shows one lifetime for all who wait for the same call', async () => {
    const app = setup();
    const { wasted } = disposals(app);
    const open = new Set();
    observe(app.registry, ({ type, node }) => {
      if (type === 'created') open.add(node.id);
      if (type === 'disposed') open.delete(node.id);
    });
    await app.render(
      <Loading>
        <History id="a" />
        <History id="a" />
      </Loading>,
    );
    const label = { name: 'chat.history("a")', reactComponent: 'History' };
    expect(lifetimes(app)).toMatchObject([{ ...label, uncommitted: true }]);

    await settle(app.requests[0].resolve);
    expect(lifetimes(app)).toMatchObject([label]);
    expect(lifetimes(app)[0]).not.toHaveProperty('uncommitted');
    await app.render(null);
    expect([...wasted].filter((name) => name !== label.name)).toEqual([]);
    expect([...open], 'created and never disposed').toEqual([]);
  });

  it('calls wasted what only an abandoned render used', async () => {
    const app = setup();
    const { wasted, used } = disposals(app);
    await app.render(<Room id="a" />);
    await app.render(stuck(<Room id="b" />));
    await app.render(null);
    await pass(ABANDON_AFTER);

    expect([...wasted].filter((name) => !name.includes('"a"')).sort()).toEqual([
      'chat.room("b")',
      'room("b")',
      'room("b").model',
      'room("b").repo',
    ]);
    expect([...used]).toEqual(expect.arrayContaining(['room("a").repo', 'app.socket']));
    expect(wasted).not.toContain('room("a").repo');
  });

  it('does not call wasted what a screen used before the observing began', async () => {
    const app = setup({ keepAlive: 1000 });
    await app.render(<Room id="a" method="repo" />);
    await app.render(null);
    const { wasted, used } = disposals(app);
    await app.render(stuck(<Room id="a" />));
    await app.render(null);
    await pass(2 * ABANDON_AFTER);

    expect([...wasted].sort()).toEqual(['chat.room("a")', 'room("a").model']);
    expect(used).toContain('room("a").repo');
  });

  it('finds a mounted screen as a leak, and none once it has gone', async () => {
    const app = setup();
    await app.render(<Room id="a" />);
    expect(() => assertNoLeaks(app.registry)).toThrow(/chat\.room\("a"\) in <Room> holds.*socket/);
    await run(app.root.unmount);
    expect(() => assertNoLeaks(app.registry)).not.toThrow();
  });
});
