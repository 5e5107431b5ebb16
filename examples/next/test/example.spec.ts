import { expect, test } from '@playwright/test';
import { reportReplacedNodes, screenOf, watch } from './support/browser';
import { alive, closed, opened, servicesOf } from './support/ledger';
import { EXAMPLE, serve, type Server } from './support/next';

const services = (room: string) => servicesOf('guest', room);

test('prerendering at build time ends what it built', () => {
  const log = process.env.EXAMPLE_BUILD_LOG!.split('\n');
  expect(opened(log)).toEqual(services('lobby'));
  expect(closed(log).sort()).toEqual(services('lobby'));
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
      test(`${path} hydrates the server's HTML with compiled screens`, async ({ page }) => {
        const { log, problems } = watch(page);
        await reportReplacedNodes(page);
        const response = await page.goto(server.url + path);
        expect(await response!.text()).toContain(`<li>Welcome to #${room}.</li>`);

        for (const element of [page.locator('main section'), page.locator('main ol')]) {
          await expect.poll(() => screenOf(element)).toEqual({ compiled: true });
        }
        await expect(page.getByRole('heading')).toHaveText(`guest in #${room}`);
        expect(opened(log)).toEqual(services(room));
        expect(closed(log)).toEqual([]);
        expect(problems).toEqual([]);
        await expect.poll(() => alive(server.log)).toEqual([]);
      });
    }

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
