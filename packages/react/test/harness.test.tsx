import * as React from 'react';
import { expect, test } from 'vitest';
import { defer } from './support/chat.js';
import { turn } from './support/clock.js';
import { hasDom, isReact19, modes, onRealScheduler, pass, run, setup } from './support/harness.js';
import { Ledger } from './support/ledger.js';
import { Loading, Slow, Wait } from './support/screens.js';

test('each project runs the React that it is named after', async ({ task }) => {
  const expected = task.file.projectName.includes('18') ? /^18\.3\.1/ : /^19\./;
  expect(React.version).toMatch(expected);
  expect((await import('react-dom')).version).toMatch(expected);
  expect(hasDom).toBe(!task.file.projectName.includes('windowless'));
});

test('the Activity cases are left out only where there is no Activity', () => {
  expect('Activity' in React).toBe(isReact19);
});

test('the act modes are left out only in production', () => {
  expect(modes.some(({ act }) => act)).toBe(process.env.NODE_ENV !== 'production');
});

test('the ledger notes a use after disposal, a second disposal and a wrong order', () => {
  const ledger = new Ledger();
  const socket = ledger.open('socket');
  const repo = ledger.open('repo', socket);
  socket[Symbol.dispose]();
  expect(ledger.alive()).toEqual(['repo']);
  socket.use('a render');
  socket[Symbol.dispose]();
  repo[Symbol.dispose]();
  expect(ledger.faults).toEqual([
    'socket was disposed before a render',
    'socket was disposed before the disposer of socket',
    'socket was disposed before the disposer of repo',
  ]);
});

onRealScheduler(({ doubles }) => {
  test('StrictMode is on where it is meant to be', async () => {
    let effects = 0;
    const Screen = () => React.useEffect(() => void effects++, []);
    await setup().render(<Screen />);
    expect(effects).toBe(doubles ? 2 : 1);
  });

  test('a slow transition takes several turns of the event loop', async () => {
    const { root, text } = setup();
    React.startTransition(() => root.render([<Slow key="slow" />, <p key="done">done</p>]));
    let turns = 0;
    for (; !text(); turns++) await turn();
    expect(turns).toBeGreaterThanOrEqual(5);
  });

  test("React's own timers follow the test's clock", async () => {
    const { render, text } = setup();
    const [first, second] = [defer(), defer()];
    await render(
      <Loading>
        <Wait on={first} />
        <p>first</p>
        <Loading>
          <Wait on={second} />
        </Loading>
      </Loading>,
    );
    await run(first.resolve);
    expect(text()).toBe('loading');
    await pass(500);
    expect(text()).toBe('first, loading');
  });
});
