import ninelives from '@ninelives/eslint-plugin';
import { Linter } from 'eslint';
import ts from 'typescript-eslint';

/** Ends a line that shows a mistake on purpose. */
const EXPECTED = /\/\/ Reported by ([\w-]+)$/;

/** Ninelives' lint rules must report just the lines that say so, with types and without. */
export function* lintSamples(samples, program) {
  const linter = new Linter();
  for (const { path, line, code, file } of samples) {
    const expected = code.split('\n').flatMap((text, index) => {
      const rule = EXPECTED.exec(text)?.[1];
      return rule ? [`${path}:${line + 1 + index}: ninelives/${rule}`] : [];
    });
    const modes = { 'with types': { programs: [program] }, 'without types': {} };

    for (const [mode, parserOptions] of Object.entries(modes)) {
      const config = {
        ...ninelives.configs.recommended,
        files: ['**/*.ts?(x)'],
        languageOptions: { parser: ts.parser, parserOptions },
      };
      const messages = linter.verify(code, config, { filename: file, allowInlineConfig: false });
      const reports = new Map(
        messages.map((each) => [`${path}:${line + each.line}: ${each.ruleId}`, each.message]),
      );
      for (const [place, message] of reports) {
        if (!expected.includes(place)) yield `${place}, ${mode}: ${message}`;
      }
      for (const place of expected) {
        if (!reports.has(place)) yield `${place} reports nothing here, ${mode}`;
      }
    }
  }
}
