import { Linter, type Rule } from 'eslint';
import { expect, test } from 'vitest';
import manifest from '../package.json';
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

test("gives its version, by which ESLint's cache knows of an upgrade", () => {
  expect(plugin.meta).toEqual({
    name: manifest.name,
    version: manifest.version,
    namespace: 'ninelives',
  });
});

test('sees a JSX tag where the scopes do not, as in ESLint 9', () => {
  const forgetTags: Rule.RuleModule = {
    create({ sourceCode }) {
      for (const scope of sourceCode.scopeManager.scopes) {
        scope.references = scope.references.filter(
          ({ identifier }) => identifier.type === 'Identifier',
        );
      }
      return {};
    },
  };
  const old: Linter.Config = {
    languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } },
    plugins: { old: { rules: { forgetTags } } },
    rules: { 'old/forgetTags': 'error' },
  };
  const screen = `import { useInjected } from '@ninelives/react';
    ({ Icon }) => useInjected(Chat, (chat) => chat.room(<Icon />), []);`;
  const messages = new Linter().verify(screen, [plugin.configs.recommended, old]);
  expect(messages.map(({ message }) => message)).toEqual([expect.stringContaining('`Icon`')]);
});
