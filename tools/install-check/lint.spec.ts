import { expect } from '@playwright/test';
import { test } from './fixtures.ts';
import { run } from './shell.ts';

for (const config of ['lint/config.mjs', 'lint/config.cjs']) {
  test(`ESLint with ${config} mends a mistake, and leaves the app alone`, async ({ app }) => {
    const flags = ['--config', config, '--fix-dry-run', '--format', 'json'];
    const files = ['lint/mistake.ts', 'src/main.tsx'];
    const { stdout } = await run(app, 'node_modules/.bin/eslint', ...flags, ...files);
    const [mistake, main] = JSON.parse(stdout);
    expect(mistake.output).toContain('async (lifetime) => [await 0, lifetime.run(db)]');
    expect([main.output, main.messages]).toEqual([undefined, []]);
  });
}
