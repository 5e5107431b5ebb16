import { expect } from '@playwright/test';
import { run } from '../install-check/shell.ts';
import { home, test } from './fixtures.ts';

test("the app's tests pass under React Native's Jest preset", async ({ way }) => {
  const flags = ['--json', '--runInBand', '--roots', way.name];
  const { stdout } = await run(home(), 'node_modules/.bin/jest', ...flags);
  expect(JSON.parse(stdout)).toMatchObject({ numPassedTests: 7, numTotalTests: 7 });
});
