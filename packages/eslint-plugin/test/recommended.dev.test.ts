import { Linter } from 'eslint';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

const code = `
import { lazyDep } from '@ninelives/core';
import { useInjected, useSuspenseInjected } from '@ninelives/react';

const db = lazyDep(open);
lazyDep(async () => [await ready, db()]);

export function Room({ id }) {
  useInjected(Chat, (chat) => chat.room(id), []);
  useSuspenseInjected(Chat, 'history', new Filter(id));
}`;

test("turns on every rule, and works with ESLint's own parser", () => {
  const messages = new Linter().verify(code, plugin.configs.recommended);
  expect(messages.map(({ ruleId, severity, line }) => [ruleId, severity, line])).toEqual([
    ['ninelives/no-read-after-await', 2, 6],
    ['ninelives/exhaustive-deps', 2, 9],
    ['ninelives/stable-suspense-arguments', 2, 10],
  ]);
});

test('can stand beside a config that names the plugin itself', () => {
  const own: Linter.Config = {
    plugins: { ninelives: plugin },
    rules: { 'ninelives/exhaustive-deps': 'off' },
  };
  const { output, messages } = new Linter().verifyAndFix(code, [plugin.configs.recommended, own]);
  expect(output).toContain('async (lifetime) => [await ready, lifetime.run(db)]');
  expect(messages.map(({ line }) => line)).toEqual([10]);
});
