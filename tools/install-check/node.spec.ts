import { expect } from '@playwright/test';
import { LIFE, test } from './fixtures.ts';
import { run } from './shell.ts';
import { APP_ENTRIES } from './ways.ts';

for (const [title, ...args] of [
  ['import', 'node/life.mjs', 'import'],
  ['require', 'node/life.mjs', 'require'],
  ['import and require mixed', 'node/life.mjs', 'mixed'],
  ['require, as CommonJS', '--no-experimental-require-module', 'node/life.mjs', 'require'],
]) {
  test(`a screen lives and ends in Node by ${title}`, async ({ app }) => {
    const { stdout, stderr } = await run(app, process.execPath, ...args);
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual(LIFE);
  });
}

test('import and require give one copy of each entry', async ({ app, way }) => {
  const names = APP_ENTRIES.map((entry) => way.prefix + entry);
  const { stdout } = await run(app, process.execPath, 'node/copies.mjs', ...names);
  expect(JSON.parse(stdout)).toEqual(Object.fromEntries(names.map((name) => [name, 1])));
});

test('a screen and the harness work under Jest with no configuration', async ({ app }) => {
  const { stdout } = await run(app, 'node_modules/.bin/jest', '--json', '--runInBand');
  expect(JSON.parse(stdout)).toMatchObject({ numPassedTests: 4, numTotalTests: 4 });
});

test('the harness works under Vitest', async ({ app }) => {
  const flags = ['--config', 'vitest/config.mjs', '--reporter', 'json'];
  const { stdout } = await run(app, 'node_modules/.bin/vitest', 'run', ...flags);
  expect(JSON.parse(stdout)).toMatchObject({ numPassedTests: 2, numTotalTests: 2 });
});
