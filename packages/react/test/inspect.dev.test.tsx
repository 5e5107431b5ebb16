import { ABANDON_AFTER, inEveryMode, pass, run, settle, setup } from './support/harness.js';
import { assertNoLeaks, inspect, observe, whyAlive } from '@ninelives/core/inspect';
import { useInjected } from '@ninelives/react';
import { memo } from 'react';
import { expect, it } from 'vitest';
import { Chat, defer } from './support/chat.js';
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
    const useNote = () => useInjected(Chat, (chat) => chat.note(), [{ page: 1 }]);
    const Notes = memo(function Notes() {
      return useNote().name;
    });
    const app = setup();
    await app.render(<Notes />);
    expect(lifetimes(app)).toMatchObject([
      { name: 'chat.select({"page":1})', reactComponent: 'Notes' },
    ]);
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
