import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, type Page } from '@playwright/test';
import { test } from './fixtures.ts';
import { env, run } from './shell.ts';

const VITE = 'node_modules/.bin/vite';

/** Opens the app, as `vite <command>` serves it, for as long as `check` runs. */
async function visit(page: Page, cwd: string, command: string, check: () => Promise<void>) {
  const args = [command, '--host', '127.0.0.1', '--port', '0'];
  const server = spawn(VITE, args, { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(server, 'exit');
  let output = '';
  server.stdout.on('data', (text) => (output += text));
  const url = () => /http:\S+\//.exec(output)?.[0];
  try {
    await expect.poll(url, `vite ${command} prints its address`).toBeDefined();
    await page.goto(url()!);
    await check();
  } finally {
    await page.goto('about:blank');
    server.kill();
    await exited;
  }
}

async function joinAndLeave(page: Page) {
  await page.getByRole('button', { name: 'Join', exact: true }).click();
  await expect(page.locator('#root > h1')).toHaveText('lobby');
  await expect(page.locator('body > output')).toHaveText('open;');
  await page.getByRole('button', { name: 'Leave', exact: true }).click();
  await expect(page.locator('body > output')).toHaveText('open;close;');
}

test("a screen lives and ends on Vite's dev server, beside the devtools", async ({ app, page }) => {
  await visit(page, app, 'dev', async () => {
    await joinAndLeave(page);
    await expect(page.getByLabel('Ninelives devtools', { exact: true })).toBeVisible();
  });
});

test("a screen lives and ends in Vite's build, which has no devtools", async ({ app, page }) => {
  await run(app, VITE, 'build');
  await visit(page, app, 'preview', async () => {
    await joinAndLeave(page);
    await expect(page.locator('ninelives-devtools')).toHaveCount(0);
  });
});
