// React DOM must load anew for this file, and options that no other has give it a new process.
// @vitest-environment-options { "url": "http://localhost/fast-refresh" }
import refreshPlugin from 'react-refresh/babel';
import { expect, test, vi } from 'vitest';
import { historyOf, roomOf } from './support/chat.js';
import { ABANDON_AFTER, inEveryMode, pass, run, settle, setup } from './support/harness.js';
import { compileScreen } from './support/compile.js';
import { Loading } from './support/screens.js';

// React DOM looks for the runtime when it loads.
const refresh = await vi.hoisted(async () => {
  const { default: runtime } = await import('react-refresh/runtime');
  runtime.injectIntoGlobalHook(window);
  return runtime;
});

let files = 0;

/** Mounts a screen. `edit` saves a new version of its file. */
async function open(app, body, title = 'before') {
  const file = files++;
  const save = (body, title) =>
    compileScreen(
      `function Screen() { ${body}; return [h(Show, { key: 1, value }), h('p', { key: 2 }, '${title}')] }`,
      [refreshPlugin, { skipEnvCheck: true }],
      {
        $RefreshReg$: (type, name) => refresh.register(type, `${file} ${name}`),
        $RefreshSig$: refresh.createSignatureFunctionForTransform,
      },
    );
  const { Screen } = save(body, title);
  await app.render(<Loading children={<Screen />} />);
  return (body) =>
    run(() => {
      save(body, 'after');
      refresh.performReactRefresh();
    });
}

const room = "const value = useInjected(Chat, 'room', 'a')";
const history = "const value = useSuspenseInjected(Chat, 'history', 'a')";

inEveryMode(() => {
  test('an edit that keeps the state of a screen keeps its value', async () => {
    const app = setup();
    const edit = await open(app, room);
    app.calls.length = 0;
    await edit(room);
    await pass(2 * ABANDON_AFTER);
    expect(app.text()).toBe('model a, after');
    expect(app.calls).toEqual([]);
    expect(app.ledger.alive()).toEqual(roomOf('a'));
  });

  test('an edit that remounts a screen keeps its shared services', async () => {
    const app = setup();
    const edit = await open(app, room);
    const [model] = app.ledger.all.filter(({ name, disposed }) => name === 'model a' && !disposed);
    await edit(`useState(); ${room}`);
    expect(app.text()).toBe('model a, after');
    expect(model.disposed).toBe(true);
    expect(app.ledger.alive()).toEqual(roomOf('a'));
    expect([app.ledger.built('socket'), app.ledger.built('repo a')]).toEqual([1, 1]);
  });

  test('an edit of a select function takes effect, and keeps the shared services', async () => {
    const app = setup();
    const edit = await open(app, "const value = useInjected(Chat, (chat) => chat.room('a'), [])");
    await edit("const value = useInjected(Chat, (chat) => chat.room('b'), [])");
    expect(app.text()).toBe('model b, after');
    expect(app.ledger.alive()).toEqual(roomOf('b'));
    expect(app.ledger.built('socket')).toBe(1);
  });

  test.each([
    ['keeps its state', history],
    ['remounts it', `useState(); ${history}`],
  ])('an edit of a screen that has loaded, which %s, loads nothing', async (_, edited) => {
    const app = setup();
    const edit = await open(app, history);
    await settle(app.requests[0].resolve);
    await edit(edited);
    expect(app.text()).toBe('history a, after');
    expect(app.requests).toHaveLength(1);
    expect(app.ledger.alive()).toEqual(historyOf('a'));
  });
});
