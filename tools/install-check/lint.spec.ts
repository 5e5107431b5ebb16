import { cp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { test } from './fixtures.ts';
import { checkout, run } from './shell.ts';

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

test("the manual's set-up for Vite's template installs, reports and mends", async ({
  app,
  way,
}) => {
  // Outside the app, so that nothing of ESLint can be found from there.
  const folder = `${app}-vite`;
  await cp(join(app, 'lint/vite'), folder, { recursive: true });
  const manual = await readFile(join(checkout, 'docs/lint.md'), 'utf8');
  const config = /^```json\n(.*?)^```/ms.exec(manual)![1]!;
  await writeFile(join(folder, '.oxlintrc.json'), config.replaceAll('@ninelives/', way.prefix));

  const installed = join(
    app,
    'node_modules',
    way.name === 'git' ? 'ninelives' : '@ninelives/eslint-plugin',
  );
  const { stdout: tarball } = await run(folder, 'npm', 'pack', '--ignore-scripts', installed);
  const flags = ['--prefer-offline', '--no-audit', '--no-fund', '--strict-peer-deps'];
  await run(folder, 'npm', 'install', ...flags, `./${tarball.trim()}`);

  // It exits with 1 when it reports an error.
  const lint = (...args: string[]) =>
    run(folder, 'node_modules/.bin/oxlint', '--format', 'unix', ...args, 'src').then(
      () => 'no errors',
      (error: Error) =>
        [...error.message.matchAll(/ninelives\((.+?)\)/g)].map((it) => it[1]).sort(),
    );
  expect(await lint()).toEqual([
    'exhaustive-deps',
    'no-read-after-await',
    'stable-suspense-arguments',
  ]);
  expect(await lint('--fix')).toEqual(['exhaustive-deps', 'stable-suspense-arguments']);
  expect(await readFile(join(folder, 'src/mistakes.tsx'), 'utf8')).toContain(
    'async (lifetime) => [await 0, lifetime.run(db)]',
  );
});
