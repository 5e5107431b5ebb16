import compilerPlugin from 'babel-plugin-react-compiler';
import * as React from 'react';
import { describe, expect, test } from 'vitest';
import { ABANDON_AFTER, inEveryMode, pass, run, settle, setup } from './support/harness.js';
import { compileScreen } from './support/compile.js';
import { Loading } from './support/screens.js';

// In production mode Vite keeps imports of Node's modules from jsdom tests.
const { readFileSync } = process.getBuiltinModule('fs');
const { createRequire } = process.getBuiltinModule('module');

// Imported in the usual way, the runtime would bind to React 19 in both projects.
const runtime = { exports: {} };
const runtimePath = createRequire(import.meta.filename).resolve('react-compiler-runtime');
new Function('module', 'require', readFileSync(runtimePath, 'utf8'))(runtime, () => React);

const screens = [
  ['a method', 'model', "useInjected(Chat, 'room', id, { unread: true })"],
  ['a select function', 'model', 'useInjected(Chat, (chat) => chat.room(id), [id])'],
  ['a load', 'history', "useSuspenseInjected(Chat, 'history', id, { page: 1 })"],
].map(([title, name, call]) => {
  const source = `function Screen({ id }) { const value = ${call}; return h(Show, { value }) }`;
  const plugin = [compilerPlugin, { target: '18', panicThreshold: 'all_errors' }];
  return [title, name, compileScreen(source, plugin, { _c: runtime.exports.c })];
});

inEveryMode(() => {
  describe.each(screens)('a compiled screen that injects by %s', (_, name, { code, Screen }) => {
    test('mounts, re-renders, changes its key and moves as any other', async () => {
      expect(code).toMatch(/= _c\(\d+\)/);
      const [app, next] = [setup(), setup()];
      const screen = (id) => <Loading children={<Screen id={id} />} />;
      const answer = ({ requests }) => settle(() => requests.at(-1)?.resolve());
      const aliveFor = (id) => [`${name} ${id}`, `repo ${id}`, 'socket'];

      await app.render(screen('a'));
      await answer(app);
      app.calls.length = 0;
      await app.render(screen('a'));
      await pass(2 * ABANDON_AFTER);
      expect(app.calls).toEqual([]);
      expect(app.ledger.alive()).toEqual(aliveFor('a'));

      await app.transition(screen('b'));
      await answer(app);
      expect(app.text()).toBe(`${name} b`);
      expect(app.ledger.alive()).toEqual(aliveFor('b'));
      expect(app.ledger.built('socket')).toBe(1);

      await run(() => app.root.render(next.provide(screen('b'))));
      await answer(next);
      expect([app.ledger.alive(), next.ledger.alive()]).toEqual([[], aliveFor('b')]);
    });
  });
});
