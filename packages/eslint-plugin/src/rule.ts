// Only types come from typescript-eslint. It does not install beside TypeScript 7, and oxlint needs none of it.
import type { TSESLint } from '@typescript-eslint/utils';

export function defineRule<MessageId extends string>(
  rule: TSESLint.RuleModule<MessageId>,
): TSESLint.RuleModule<MessageId> {
  return rule;
}
