import { expect, test } from '@playwright/test';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { enforceNonce, reportReplacedNodes, screenOf, watch } from './support/browser';
import { alive, closed, loaded, opened, servicesOf } from './support/ledger';
import { EXAMPLE, serve, type Server } from './support/next';

const services = (room: string) => servicesOf('guest', room);

test('prerendering at build time ends what it built', () => {
  const log = process.env.EXAMPLE_BUILD_LOG!.split('\n');
  expect(opened(log)).toEqual(services('lobby'));
  expect(closed(log).sort()).toEqual(services('lobby'));
});

test("the browser's bundle has the receiving half of the handover, and not the sending", () => {
  const folder = join(EXAMPLE, '.next/static/chunks');
  const scripts = readdirSync(folder).filter((file) => file.endsWith('.js'));
  const code = scripts.map((file) => readFileSync(join(folder, file), 'utf8')).join();
  const texts = ['could not be read', 'was not sent', 'Cannot stringify', 'node:stream'];
  expect(texts.filter((text) => code.includes(text))).toEqual(['could not be read']);
});

for (const [mode, command] of [
  ['in production', 'start'],
  ['in development, under StrictMode', 'dev'],
] as const) {
  test.describe(mode, () => {
    let server: Server;
    test.beforeAll(async () => {
      server = await serve(command, EXAMPLE);
      // The dev server compiles a page at its first request, and may then reload open tabs.
      for (const path of ['/', '/rooms/cats', '/about']) {
        await (await fetch(server.url + path)).text();
      }
    });
    test.afterAll(() => server.stop());

    for (const [room, path] of Object.entries({ lobby: '/', cats: '/rooms/cats' })) {
      test(`${path} hydrates the server's HTML with compiled screens and no load`, async ({
        page,
      }) => {
        const { log, problems } = watch(page);
        await reportReplacedNodes(page);
        if (command === 'start' && room === 'lobby') await enforceNonce(page);
        const response = await page.goto(server.url + path);
        expect(await response!.text()).toContain(`<li>Welcome to #${room}.</li>`);

        for (const element of [page.locator('main section'), page.locator('main ol')]) {
          await expect.poll(() => screenOf(element)).toEqual({ compiled: true });
        }
        await expect(page.getByRole('heading')).toHaveText(`guest in #${room}`);
        expect(opened(log)).toEqual(services(room));
        expect([loaded(log), closed(log)]).toEqual([[], []]);
        expect(problems).toEqual([]);
        await expect.poll(() => alive(server.log)).toEqual([]);
      });
    }

    test('a refresh loads, and so does a return to a page', async ({ page }) => {
      const { log, problems } = watch(page);
      await page.goto(server.url);
      await expect.poll(() => screenOf(page.locator('main ol'))).toBeTruthy();
      await page.getByRole('link', { name: 'About' }).click();
      await expect.poll(() => alive(log)).toEqual([]);
      expect(loaded(log)).toEqual([]);

      await page.goBack();
      await expect(page.getByText('Welcome to #lobby.')).toBeVisible();
      expect(loaded(log)).toEqual(['guest: history lobby']);
      await page.getByRole('button', { name: 'Reload' }).click();
      await expect.poll(() => loaded(log)).toHaveLength(2);
      expect(problems).toEqual([]);
    });

    test('navigation ends the services of the page that was left', async ({ page }) => {
      const { log, problems } = watch(page);
      await page.goto(`${server.url}/rooms/cats`);
      await expect.poll(() => screenOf(page.locator('main ol'))).toBeTruthy();

      await page.getByRole('link', { name: '#dogs' }).click();
      await expect(page.getByText('Welcome to #dogs.')).toBeVisible();
      await expect.poll(() => alive(log)).toEqual(services('dogs'));
      expect(closed(log).sort()).toEqual(['guest: history cats', 'guest: room cats']);
      await page.screenshot({ path: test.info().outputPath('room.png') });

      await page.getByRole('link', { name: 'About' }).click();
      await expect.poll(() => alive(log)).toEqual([]);

      await page.goBack();
      await expect(page.getByText('Welcome to #dogs.')).toBeVisible();
      await expect.poll(() => alive(log)).toEqual(services('dogs'));
      expect(problems).toEqual([]);
      expect(opened(server.log)).not.toContain('guest: room dogs');
    });
  });
}
