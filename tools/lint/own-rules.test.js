import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ESLint } from 'eslint';

// In CI, typescript-eslint would otherwise lint the file on disk and not the text that it is given.
const parserOptions = { disallowAutomaticSingleRunInference: true };
const eslint = new ESLint({ overrideConfig: { languageOptions: { parserOptions } } });

/** Only types tell that `db` is a dep. */
const mistake = `
import type { Dep } from '@ninelives/api';
import { rcDep } from '@ninelives/core';
export const repo = ({ db }: { db: Dep<number> }) => rcDep(async () => [await 0, db()]);`;

for (const filePath of ['demo/src/app/provider.ts', 'examples/next/wiring/registry.ts']) {
  test(`Ninelives' rules run on ${filePath}, with types`, async () => {
    const [{ messages }] = await eslint.lintText(mistake, { filePath });
    assert.deepEqual(
      messages.map(({ ruleId }) => ruleId),
      ['ninelives/no-read-after-await'],
    );
  });
}
