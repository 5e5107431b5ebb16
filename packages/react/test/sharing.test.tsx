import { useInjected } from '@ninelives/react';
import { expect, test } from 'vitest';
import { Chat, roomOf } from './support/chat.js';
import { addRoot, inEveryMode, pass, run, setup } from './support/harness.js';
import { Room, Show } from './support/screens.js';

inEveryMode(() => {
  test('a mount builds each shared dep once', async () => {
    const { render, ledger } = setup();
    await render(<Room id="a" />);
    expect([ledger.built('socket'), ledger.built('repo a')]).toEqual([1, 1]);
    expect(ledger.alive()).toEqual(roomOf('a'));
  });

  test.each(['render', 'transition'])('a key change in a %s keeps what both use', async (how) => {
    const app = setup();
    await app.render(<Room id="a" />);
    await app[how](<Room id="b" />);
    expect([app.ledger.built('socket'), app.ledger.built('repo b')]).toEqual([1, 1]);
    expect(app.ledger.alive()).toEqual(roomOf('b'));
  });

  test.each(['render', 'transition'])('a route swap in a %s keeps what both use', async (how) => {
    const app = setup();
    const Settings = () => <Room id="a" method="repo" />;
    await app.render(<Room id="a" />);
    await app[how](<Settings />);
    expect(app.ledger.alive()).toEqual(['repo a', 'socket']);
    await app[how](<Room id="a" />);
    expect(app.ledger.alive()).toEqual(roomOf('a'));
    expect([app.ledger.built('socket'), app.ledger.built('repo a')]).toEqual([1, 1]);
  });

  test('a remount gets a new newDep over the same rcDeps', async () => {
    const { render, ledger } = setup();
    let first, second;
    await render(<Room key="first" id="a" seen={(room) => (first = room)} />);
    await render(<Room key="second" id="a" seen={(room) => (second = room)} />);
    expect([first.disposed, second.disposed]).toEqual([true, false]);
    expect(ledger.built('repo a')).toBe(1);
  });

  test('a return after the last holder has left builds anew', async () => {
    const { render, ledger } = setup();
    await render(<Room id="a" />);
    await render(null);
    await render(<Room id="a" />);
    expect([ledger.built('socket'), ledger.built('repo a')]).toEqual([2, 2]);
  });

  test.each([
    ['together', ['left', 'right']],
    ['one after the other', ['left']],
  ])('siblings that mount %s share rcDeps and own their newDeps', async (_, first) => {
    const { render, ledger } = setup();
    const rooms = {};
    const show = (...sides) =>
      render(sides.map((side) => <Room key={side} id="a" seen={(room) => (rooms[side] = room)} />));
    await show(...first);
    await show('left', 'right');
    expect(rooms.left).not.toBe(rooms.right);
    expect(ledger.alive()).toEqual(['model a', ...roomOf('a')]);

    await show('right');
    expect([rooms.left.disposed, rooms.right.disposed]).toEqual([true, false]);
    expect(ledger.alive()).toEqual(roomOf('a'));
    expect(ledger.built('repo a')).toBe(1);
  });

  test('equal hooks in one screen are injections of their own', async () => {
    const { render, ledger } = setup();
    function Twice({ second }) {
      const rooms = [useInjected(Chat, 'room', 'a'), useInjected(Chat, 'room', second)];
      return rooms.map((room, i) => <Show key={i} value={room} />);
    }
    await render(<Twice second="a" />);
    expect(ledger.alive()).toEqual(['model a', ...roomOf('a')]);
    await render(<Twice second="b" />);
    expect(ledger.alive()).toEqual(['model a', 'model b', 'repo a', 'repo b', 'socket']);
  });

  test('siblings that swap their keys keep the rcDeps', async () => {
    const { render, ledger, text } = setup();
    await render(['a', 'b'].map((id, i) => <Room key={i} id={id} />));
    await render(['b', 'a'].map((id, i) => <Room key={i} id={id} />));
    expect(text()).toBe('model b, model a');
    expect([ledger.built('repo a'), ledger.built('repo b')]).toEqual([1, 1]);
  });

  test('two roots share a registry, and leave it one at a time', async () => {
    const { root, render, provide, ledger } = setup();
    const other = addRoot();
    await render(<Room id="a" />);
    await run(() => other.render(provide(<Room id="a" />)));
    expect(ledger.alive()).toEqual(['model a', ...roomOf('a')]);
    await run(() => root.unmount());
    expect(ledger.alive()).toEqual(roomOf('a'));
    await run(() => other.unmount());
    expect(ledger.alive()).toEqual([]);
    expect(ledger.built('socket')).toBe(1);
  });

  test('keepAlive counts from the unmount, and a return within it builds nothing', async () => {
    const { render, ledger } = setup({ keepAlive: 5000 });
    await render(<Room id="a" />);
    await pass(60_000);
    await render(null);
    await pass(4999);
    expect(ledger.alive()).toEqual(['repo a', 'socket']);
    await render(<Room id="a" />);
    expect(ledger.built('repo a')).toBe(1);
  });
});
