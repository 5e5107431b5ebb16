import { expect, test, type Locator, type Page } from '@playwright/test';
import { alive, closed, opened, servicesOf } from './support/ledger';
import { EXAMPLE, serve, type Server } from './support/next';

const services = (room: string) => servicesOf('guest', room);

function watch(page: Page) {
  const log: string[] = [];
  const problems: string[] = [];
  page.on('console', (message) =>
    (['error', 'warning'].includes(message.type()) ? problems : log).push(message.text()),
  );
  page.on('pageerror', (error) => problems.push(error.message));
  return { log, problems };
}

/** What React knows of the component that rendered an element, once that has hydrated. */
function screenOf(element: Locator) {
  return element.evaluate((node) => {
    const fiber = Object.entries(node).find(([key]) => key.startsWith('__reactFiber'))?.[1];
    // Only compiled components call the hook that makes a memo cache.
    return fiber && { compiled: Boolean(fiber.return.updateQueue?.memoCache) };
  });
}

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
        // React replaces the nodes that it fails to hydrate, and does not always say so.
        await page.addInitScript(() => {
          new MutationObserver((changes) => {
            for (const node of changes.flatMap((change) => [...change.addedNodes])) {
              const madeByReact = Object.keys(node).some((key) => key.startsWith('__reactFiber'));
              if (madeByReact && node.textContent?.includes('Welcome'))
                console.error('Not hydrated');
            }
          }).observe(document, { childList: true, subtree: true });
        });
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
