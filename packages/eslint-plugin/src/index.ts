import type { ESLint, Linter, Rule } from 'eslint';
import { name, version } from '../package.json';
import { exhaustiveDeps } from './rules/exhaustive-deps.js';
import { noReadAfterAwait } from './rules/no-read-after-await.js';
import { stableSuspenseArguments } from './rules/stable-suspense-arguments.js';

const rules = {
  'no-read-after-await': noReadAfterAwait,
  'exhaustive-deps': exhaustiveDeps,
  'stable-suspense-arguments': stableSuspenseArguments,
};

const recommended: Linter.Config = {
  name: 'ninelives/recommended',
  rules: Object.fromEntries(Object.keys(rules).map((rule) => [`ninelives/${rule}`, 'error'])),
};

/**
 * Rules for the mistakes that Ninelives cannot see at run time.
 *
 * @example
 * ```ts
 * export default defineConfig(ninelives.configs.recommended);
 * ```
 */
const plugin: ESLint.Plugin & { configs: { recommended: Linter.Config } } = {
  meta: { name, version, namespace: 'ninelives' },
  // typescript-eslint describes a rule with types of its own, which ESLint's do not accept.
  rules: rules as unknown as Record<string, Rule.RuleModule>,
  configs: { recommended },
};
recommended.plugins = { ninelives: plugin };

export default plugin;
