import { defineConfig } from '@playwright/test';
import root from '../../playwright.config.ts';
import { WAYS, type Way } from './ways.ts';

export default defineConfig<{ way: Way }>({
  testMatch: '*.spec.ts',
  globalSetup: './install.ts',
  forbidOnly: true,
  reporter: 'list',
  timeout: 180_000,
  expect: { timeout: 60_000 },
  use: { launchOptions: root.use?.launchOptions },
  projects: WAYS.map((way) => ({ name: way.name, use: { way } })),
});
