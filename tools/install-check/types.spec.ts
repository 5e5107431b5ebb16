// The app's tsconfig.json has `skipLibCheck` off, and a `lib` without the disposable types.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { test } from './fixtures.ts';
import { run } from './shell.ts';

const bundler = { module: 'preserve', moduleResolution: 'bundler' };
const nodenext = { module: 'nodenext', moduleResolution: 'nodenext' };
/** It knows nothing of `exports`, so each subpath needs an entry in `typesVersions`. */
const node10 = { module: 'esnext', moduleResolution: 'node10', ignoreDeprecations: '6.0' };

// Each format is also compiled alone, or the declarations of one could supply what the other lacks.
for (const [title, compilerOptions, include, formats] of [
  ['the Vite app', bundler, ['src', 'types/module.mts'], ['.d.ts']],
  ['an ES module', nodenext, ['types/module.mts'], ['.d.ts']],
  ['CommonJS', nodenext, ['src', 'types/commonjs.cts'], ['.d.cts']],
  ['an older app', node10, ['types/older.ts'], ['.d.cts']],
  ['a mix of both', nodenext, ['types/mixed.mts'], ['.d.cts', '.d.ts']],
] as const) {
  const resolution = compilerOptions.moduleResolution;

  test(`${title} compiles with ${resolution} resolution`, async ({ app }) => {
    const project = join(app, `tsconfig.${test.info().testId}.json`);
    writeFileSync(
      project,
      JSON.stringify({ extends: './tsconfig.json', compilerOptions, include }),
    );
    const { stdout } = await run(app, 'node_modules/.bin/tsc', '-p', project, '--listFiles');
    const used = new Set(stdout.match(/(?<=ninelives\/.*)\.d\.c?ts$/gm));
    expect([...used].sort()).toEqual(formats);
    // These would bring in the disposable types, and hide a lack of them.
    expect(stdout).not.toContain('@types/node');
  });
}
