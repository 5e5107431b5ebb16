import { useInjected, useSuspenseInjected } from '@ninelives/react';
import { startTransition, useLayoutEffect } from 'react';
import { expect, test } from 'vitest';
import { Chat, defer, roomOf } from './support/chat.js';
import { idle, turn } from './support/clock.js';
import { addRoot, flushSync, onRealScheduler, pass, run, setup } from './support/harness.js';
import { Loading, Room, Slow, Wait } from './support/screens.js';

async function turnUntil(condition) {
  for (let turns = 0; !condition(); turns++) {
    expect(turns).toBeLessThan(100);
    await turn();
  }
}

/** Both Reacts hold back a commit that swaps one fallback for another. */
const throttled = (gate, screen) => (
  <Loading>
    <Wait on={gate} />
    {screen}
    <Loading children={<Wait on={defer()} />} />
  </Loading>
);

const slowly = (screen, ms) => (
  <>
    {screen}
    <Slow ms={ms} />
  </>
);

onRealScheduler(() => {
  test('a throttled commit finds its value alive', async () => {
    const { render, ledger, text } = setup({ abandonAfter: 500 });
    const gate = defer();
    await render(throttled(gate, <Room id="a" />));
    await pass(10);
    await run(gate.resolve);
    expect(text()).toBe('loading');
    expect(ledger.alive()).toContain('model a');

    await pass(5000);
    expect(text()).toBe('model a, loading');
    expect(ledger.built('repo a')).toBe(1);
    expect(ledger.alive()).toEqual(roomOf('a'));
  });

  test("a commit in one root spares another root's throttled commit", async () => {
    const { render, provide, ledger, text } = setup();
    const gate = defer();
    await render(throttled(gate, <Room id="a" />));
    await run(gate.resolve);
    await run(() => addRoot().render(provide(<Room id="a" />)));
    expect(text()).toBe('loading');

    await pass(500);
    expect(text()).toBe('model a, loading');
    expect(ledger.faults).toEqual([]);
    expect(ledger.alive()).toEqual(['model a', ...roomOf('a')]);
  });

  test.each([
    ['an element of its own', (make) => [make(), make()]],
    ['the very same element', (make) => Array(2).fill(make())],
  ])("a root that renders %s spares another root's transition", async (_, both) => {
    const { root, provide, ledger, text } = setup();
    const [first, second] = both(() => provide(slowly(<Room id="a" />)));
    startTransition(() => root.render(first));
    await turnUntil(() => ledger.built('model a'));
    flushSync(() => addRoot().render(second));
    expect(text()).toBe('');

    await idle();
    expect(text()).toBe('model a');
    expect(ledger.faults).toEqual([]);
    expect(ledger.alive()).toEqual(['model a', ...roomOf('a')]);
  });

  test('a transition that an urgent update interrupts leaves nothing behind', async () => {
    const { root, render, provide, ledger, text } = setup();
    await render(null);
    startTransition(() => root.render(provide(slowly(<Room id="a" />))));
    await turnUntil(() => ledger.built('model a'));
    await run(() => flushSync(() => root.render(provide(slowly(<Room id="a" />)))));
    expect(text()).toBe('model a');
    expect(ledger.alive()).toEqual(roomOf('a'));
    expect(ledger.built('repo a')).toBe(1);
  });

  test('a transition keeps a shared dep whose last holder leaves while it renders', async () => {
    const { root, provide, ledger } = setup();
    const other = addRoot();
    await run(() => other.render(provide(<Room id="a" method="repo" />)));
    startTransition(() => root.render(provide(slowly(<Room id="a" />))));
    await turnUntil(() => ledger.built('model a'));
    await run(() => other.unmount());
    expect(ledger.alive()).toEqual(roomOf('a'));
    expect(ledger.built('repo a')).toBe(1);
  });

  for (const useHook of [useInjected, useSuspenseInjected]) {
    const hook = useHook === useInjected ? 'useInjected' : 'useSuspenseInjected';

    test.each(['mount', 'update'])(
      `${hook} injects again before paint if its %s finds the hold expired`,
      async (phase) => {
        const { render, transition, ledger } = setup({ abandonAfter: 500 });
        const commits = [];
        const painted = [];
        function Screen({ id }) {
          const room = useHook(Chat, 'room', id);
          useLayoutEffect(() => {
            commits.push(room);
            // A browser cannot paint before the microtasks have run.
            queueMicrotask(() => painted.push(commits.at(-1).disposed));
          });
        }
        await render(phase === 'update' && slowly(<Screen id="a" />, 0));
        commits.length = painted.length = 0;

        await transition(slowly(<Screen id="b" />, 200));
        expect(commits[0]).toMatchObject({ name: 'model b', disposed: true });
        expect(commits.at(-1)).toMatchObject({ name: 'model b', disposed: false });
        expect(new Set(painted)).toEqual(new Set([false]));
        await pass(5000);
        expect(ledger.alive()).toEqual(roomOf('b'));
      },
    );
  }
});
