import { RuleTester } from '@typescript-eslint/rule-tester';
import { afterAll, describe, it, vi } from 'vitest';

Object.assign(RuleTester, { afterAll, describe, it });
vi.setConfig({ testTimeout: 120_000 });

export const withoutTypes = new RuleTester({
  languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } },
});

export const withTypes = new RuleTester({
  defaultFilenames: { ts: 'case.ts', tsx: 'case.ts' },
  languageOptions: {
    parserOptions: {
      project: './tsconfig.json',
      tsconfigRootDir: `${import.meta.dirname}/project`,
    },
  },
});

/** Turns a table of named cases into a list for the tester. */
export const cases = <Row, Case>(table: Record<string, Row>, toCase: (row: Row) => Case) =>
  Object.entries(table).map(([name, row]) => ({ name, ...toCase(row) }));

/** Takes the « » out of `marked`, and expects an error at each stretch that they were around. */
export function marks<Id>(marked: string, messageId: Id) {
  const strip = (text: string) => text.replace(/[«»]/g, '');
  const errors = [...marked.matchAll(/«(.*?)»/g)].map(({ index, 1: text }) => {
    const lines = strip(marked.slice(0, index)).split('\n');
    const column = lines.at(-1)!.length + 1;
    return { messageId, line: lines.length, column, endColumn: column + text!.length };
  });
  return { code: strip(marked), errors };
}
