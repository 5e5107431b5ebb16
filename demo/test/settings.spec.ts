import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { holdRequests } from './chat-page.ts';
import { expect, test } from './fixtures.ts';

const CHUNK = /settings-wiring/;

for (const gesture of ['hover', 'focus'] as const) {
  test(`the settings wiring is fetched once, on ${gesture}`, async ({ page, app }) => {
    const requests: string[] = [];
    page.on('request', (request) => CHUNK.test(request.url()) && requests.push(request.url()));
    await app.start();
    expect(requests).toEqual([]);

    await app.link('Settings')[gesture]();
    await expect.poll(() => requests).toHaveLength(1);
    await app.openSettings();
    expect(requests).toHaveLength(1);
  });
}

test('the settings model is in that chunk alone', { tag: '@production' }, async ({ scratch }) => {
  const assets = join(scratch, 'dist/assets');
  const holders = [];
  for (const name of await readdir(assets)) {
    const text = await readFile(join(assets, name), 'utf8');
    if (text.includes('Enter a display name')) holders.push(name);
  }
  expect(holders).toEqual([expect.stringMatching(CHUNK)]);
});

test('the screen waits for its wiring', async ({ page, app }) => {
  const release = await holdRequests(page, CHUNK);
  await page.goto('/settings', { waitUntil: 'commit' });
  await expect(app.link('general')).toBeVisible();
  await expect(page.getByText('Loading this screen')).toBeVisible();
  release();
  await expect(page.getByLabel('Display name')).toBeVisible();
});

test.describe('when the chunk fails to load', () => {
  test.use({ expectedErrors: /status of 503|Failed to fetch dynamically imported module/ });

  test('a retry brings the screen', async ({ page, app }) => {
    await app.start();
    await page.route(CHUNK, (route) => route.fulfill({ status: 503 }));
    await app.link('Settings').click();
    await expect(page.getByRole('alert')).toContainText('Couldn’t load this screen');
    await app.expectOpen({ sockets: 0, subscriptions: 0 });

    await page.unroute(CHUNK);
    await page.getByRole('button', { name: 'Try again' }).click();
    await expect(page.getByLabel('Display name')).toBeVisible();
  });

  test('no address is asked for twice, since a browser may remember its failure', async ({
    page,
    app,
  }) => {
    const addresses: string[] = [];
    await app.start();
    await page.route(CHUNK, (route) => {
      addresses.push(route.request().url());
      return route.fulfill({ status: 503 });
    });
    await app.link('Settings').click();
    await expect(page.getByRole('alert')).toBeVisible();
    await app.button('Try again').click();
    await expect(page.getByRole('alert')).toContainText('retry=');
    expect(addresses).toEqual([...new Set(addresses)]);
  });
});

test('preferences are checked, applied and remembered', async ({ page, app }) => {
  await app.start();
  await page.evaluate(() => localStorage.setItem('ninelives-chat', '{"name":'));
  await page.goto('/settings');
  const name = page.getByLabel('Display name');
  await expect(name).toHaveValue('Guest');

  await name.fill('  ');
  await name.press('Enter');
  await expect(page.getByRole('status')).toHaveText('Enter a display name.');

  await name.fill(' Night shift ');
  await page.getByLabel('dark').check();
  await name.press('Enter');
  await expect(page.getByRole('status')).toHaveText('Saved.');
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');

  await page.reload();
  await expect(name).toHaveValue('Night shift');
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
});
