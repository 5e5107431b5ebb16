import { statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { defineConfig } from '@playwright/test';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];

const isFile = (path: string) => statSync(path, { throwIfNoEntry: false })?.isFile();

function findChromium(): string {
  const { CHROMIUM_PATH, PATH = '' } = process.env;
  if (CHROMIUM_PATH) {
    if (isFile(CHROMIUM_PATH)) return CHROMIUM_PATH;
    throw new Error(`CHROMIUM_PATH is "${CHROMIUM_PATH}", which is not a file.`);
  }
  const folders = PATH.split(delimiter);
  const found = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(isFile);
  if (found) return found;
  throw new Error(
    `The browser tests need Chromium, and none of ${NAMES.join(', ')} is on PATH. ` +
      'Install it, or set CHROMIUM_PATH to its executable.',
  );
}

// A demo test runs on both builds, unless it is tagged with one of them.
export default defineConfig<object, { build: 'development' | 'production' }>({
  testMatch: '**/*.spec.ts',
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  timeout: 90_000,
  expect: { timeout: 20_000 },
  use: {
    launchOptions: {
      executablePath: findChromium(),
      args: [
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-gpu',
        '--disable-quic',
        '--disable-sync',
        '--no-first-run',
      ],
    },
  },
  projects: [
    {
      name: 'demo-development',
      testDir: 'demo/test',
      grepInvert: /@production/,
      use: { build: 'development' },
    },
    {
      name: 'demo-production',
      testDir: 'demo/test',
      grepInvert: /@development/,
      use: { build: 'production' },
    },
    { name: 'packages', testDir: 'packages', testMatch: '**/packages/*/test/**/*.spec.ts' },
  ],
});
