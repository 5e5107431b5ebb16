import { defineConfig } from '@playwright/test';
import { WAYS, type Way } from '../install-check/ways.ts';

export default defineConfig<{ way: Way }>({
  testMatch: '*.spec.ts',
  globalSetup: './install.ts',
  forbidOnly: true,
  reporter: 'list',
  // The second way finds React Native in the caches that the first has filled.
  workers: 1,
  timeout: 600_000,
  projects: WAYS.map((way) => ({ name: way.name, use: { way } })),
});
