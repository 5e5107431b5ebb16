import { DependencyRegistry } from '@ninelives/core';
import { RegistryProvider } from '@ninelives/react';
import * as React from 'react';
import { expect, test } from 'vitest';
import { defer, historyOf, roomOf } from './support/chat.js';
import {
  ABANDON_AFTER,
  inEveryMode,
  isReact19,
  pass,
  run,
  settle,
  setup,
} from './support/harness.js';
import { Boundary, caught, History, Loading, Room, Wait } from './support/screens.js';

const Memoised = React.memo(Room);

inEveryMode(() => {
  test('a new registry moves every screen, memoised or not, and releases the old', async () => {
    const [before, after] = [setup(), setup()];
    const screens = [<Room key="a" id="a" />, <Memoised key="b" id="b" />];
    const all = ['model a', 'model b', 'repo a', 'repo b', 'socket'];
    await before.render(screens);
    await run(() => before.root.render(after.provide(screens)));
    expect([before.ledger.alive(), after.ledger.alive()]).toEqual([[], all]);
    await before.render(screens);
    expect([before.ledger.alive(), after.ledger.alive()]).toEqual([all, []]);
  });

  test('a new registry keeps the state of screens', async () => {
    const [before, after] = [setup(), setup()];
    await before.render(<Room id="a" />);
    const element = before.root.container.firstChild;
    await run(() => before.root.render(after.provide(<Room id="a" />)));
    expect(before.root.container.firstChild).toBe(element);
  });

  test('a new registry loads again, and the old one serves until the transition ends', async () => {
    const [before, after] = [setup(), setup()];
    const screen = <Loading children={<History id="a" />} />;
    await before.render(screen);
    await settle(before.requests[0].resolve);
    await run(() => React.startTransition(() => before.root.render(after.provide(screen))));
    expect(before.text()).toBe('history a');
    expect(before.ledger.alive()).toEqual(historyOf('a'));

    await settle(after.requests[0].resolve);
    expect([before.ledger.alive(), after.ledger.alive()]).toEqual([[], historyOf('a')]);
  });

  test('a hot reload may dispose the old registry while screens are still on it', async () => {
    const [before, after] = [setup(), setup()];
    await before.render(<Memoised id="a" />);
    await run(() => {
      before.root.render(after.provide(<Memoised id="a" />));
      void before.registry.dispose();
    });
    expect([before.ledger.alive(), after.ledger.alive()]).toEqual([[], roomOf('a')]);
    // It is the bootstrap that ended these under the cleanups. Each was still disposed once.
    expect(before.ledger.faults.splice(0).filter((fault) => /disposer/.test(fault))).toEqual([]);
  });

  if (isReact19) {
    test('a new registry moves hidden screens too', async () => {
      const [before, after] = [setup(), setup()];
      const screen = <React.Activity mode="hidden" children={<Memoised id="a" />} />;
      await before.render(screen);
      await run(() => before.root.render(after.provide(screen)));
      expect([before.ledger.alive(), after.ledger.alive()]).toEqual([[], roomOf('a')]);
    });
  }

  test('a provider that re-renders does not re-render the screens', async () => {
    const { render } = setup();
    let commits = 0;
    const screen = <Room id="a" seen={() => commits++} />;
    await render(screen);
    commits = 0;
    await render(screen);
    expect(commits).toBe(0);
  });

  test('a new abandonAfter injects nothing, and applies to later renders', async () => {
    const { root, registry, ledger } = setup();
    const show = (abandonAfter, more) =>
      run(() =>
        root.render(
          <RegistryProvider registry={registry} abandonAfter={abandonAfter}>
            <Room id="a" />
            <Loading>{more}</Loading>
          </RegistryProvider>,
        ),
      );
    await show(ABANDON_AFTER);
    const built = ledger.built('model a');
    await show(1000, <Room id="b" children={<Wait on={defer()} />} />);
    expect(ledger.alive()).toContain('model b');
    await pass(1000);
    expect(ledger.alive()).toEqual(roomOf('a'));
    expect(ledger.built('model a')).toBe(built);
  });

  test('a screen uses the nearest provider', async () => {
    const [outer, inner] = [setup(), setup()];
    await outer.render(<Room id="a">{inner.provide(<Room id="b" />)}</Room>);
    expect([outer.ledger.alive(), inner.ledger.alive()]).toEqual([roomOf('a'), roomOf('b')]);
  });

  test("a child registry's screens share the parent's services, and release them", async () => {
    const { render, registry, ledger } = setup();
    const child = new DependencyRegistry(undefined, { parent: registry });
    const nested = <RegistryProvider registry={child} children={<Room id="a" />} />;
    await render(<Room id="a">{nested}</Room>);
    expect(ledger.alive()).toEqual(['model a', ...roomOf('a')]);
    await render(<Room id="a" />);
    expect(ledger.alive()).toEqual(roomOf('a'));
  });

  test('a provider adds no markup, and leaves its registry open', async () => {
    const { root, render, text } = setup();
    await render('text');
    expect(root.container.innerHTML).toBe('text');
    await run(() => root.render(null));
    await render(<Room id="a" />);
    expect(text()).toBe('model a');
  });

  test('a screen under an ended registry throws ENDED', async () => {
    const { render, registry } = setup();
    await registry.dispose();
    await render(<Boundary children={<Room id="a" />} />);
    expect(caught).toMatchObject([{ code: 'ENDED' }]);
  });
});
