import { Injector } from '@ninelives/api';
import { DependencyRegistry } from '@ninelives/core';
import {
  RegistryProvider,
  ScopeProvider,
  useInjected,
  useSuspenseInjected,
} from '@ninelives/react';
import * as React from 'react';
import { expect, test, vi } from 'vitest';
import { defer, DraftScope, historyOf, LazyChat, roomOf } from './support/chat.js';
import { collectGarbage } from './support/garbage.js';
import {
  ABANDON_AFTER,
  inEveryMode,
  isReact19,
  logged,
  pass,
  run,
  settle,
  setup,
} from './support/harness.js';
import {
  Boundary,
  caught,
  History,
  Loading,
  resetBoundaries,
  Room,
  Wait,
} from './support/screens.js';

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
    const states = [];
    const Stateful = () => void states.push(React.useState({})[0]);
    await before.render(<Room id="a" children={<Stateful />} />);
    const state = states.at(-1);
    await run(() => before.root.render(after.provide(<Room id="a" children={<Stateful />} />)));
    expect(states.at(-1)).toBe(state);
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

  test('a screen keeps its pending value when the provider around its own moves on', async () => {
    const [before, after, inner] = [setup(), setup(), setup()];
    const page = (id, wait) => inner.provide(<Room id={id} children={wait} />);
    await before.render(page('a'));
    await before.transition(page('b', <Wait on={defer()} />));
    await run(() => React.startTransition(() => before.root.render(after.provide(page('b')))));
    expect([before.text(), inner.ledger.alive()]).toEqual(['model b', roomOf('b')]);
    expect(inner.ledger.built('model b')).toBe(1);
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
    expect(root.nodes()).toHaveLength(1);
    await run(() => root.render(null));
    await render(<Room id="a" />);
    expect(text()).toBe('model a');
  });

  test('a registry that has been replaced can be collected, failures and all', async () => {
    const { root, provide } = setup();
    const Session = new Injector('session');
    const Name = () => <p>{useInjected(Session, 'name')}</p>;
    const Inbox = () => useSuspenseInjected(Session, 'inbox');
    const registries = [];
    // An element's debug stack keeps the functions that made it, so none of those may see a registry.
    const show = (page) => settle(() => root.render(page));
    async function signIn(name) {
      const delegate = { name: () => name, inbox: () => Promise.reject('offline') };
      const registry = new DependencyRegistry().register(Session, () => delegate);
      registries.push(new WeakRef(registry));
      const inbox = name === 'ann' && <Boundary children={<Loading children={<Inbox />} />} />;
      await show(
        <RegistryProvider registry={registry}>
          <ScopeProvider scope={DraftScope} children={<Name />} />
          {inbox}
        </RegistryProvider>,
      );
    }
    await show(null);
    // React itself keeps the props of the last render but one.
    for (const name of ['ann', 'bo', 'cy', 'di', 'ed']) await signIn(name);
    // So it does, in development, with the last screen that suspended.
    await show(provide(<Loading children={<Wait on={defer()} />} />));
    resetBoundaries();
    logged.length = 0;
    vi.clearAllMocks(); // The console's spy has the stacks of errors, and through them their callers.
    await pass(ABANDON_AFTER);
    await collectGarbage();
    expect(registries.slice(0, 2).map((ref) => !!ref.deref())).toEqual([false, false]);
  });

  test('a hand-written registry, even a frozen one, serves both hooks and chunks', async () => {
    const { root, registry, requests, chunks, text } = setup();
    const wrapper = Object.freeze({
      keyOf: registry.keyOf,
      load: (injector) => registry.load(injector),
      open: (name) => registry.open(name),
    });
    const screen = <Room injector={LazyChat} id="a" children={<History id="b" />} />;
    const page = <RegistryProvider registry={wrapper} children={<Loading>{screen}</Loading>} />;
    await run(() => root.render(page));
    await settle(chunks[0].resolve);
    await settle(requests[0].resolve);
    expect(text()).toBe('model a, history b');
  });

  test('a screen under an ended registry throws ENDED', async () => {
    const { render, registry } = setup();
    await registry.dispose();
    await render(<Boundary children={<Room id="a" />} />);
    expect(caught).toMatchObject([{ code: 'ENDED' }]);
  });
});
