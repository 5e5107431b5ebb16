// The manual's set-ups, on real servers and in a real browser.
import { expect, test } from '@playwright/test';
import { SETUPS, startSite } from './setups/servers.ts';
import { open } from './support/visit.ts';

for (const [name, build] of Object.entries(SETUPS)) {
  test.describe(name, () => {
    let built, site;
    test.beforeAll(async () => void (built = await build()));
    test.beforeEach(async () => void (site = await startSite(built)));
    test.afterEach(() => site.stop());

    /** React Router renders again after a shell has failed, and so makes a second registry. */
    async function expectEnded() {
      await expect
        .poll(() => [...new Set(site.lifetimes.map(({ ended }) => ended))])
        .toEqual([true]);
      expect(site.errors.join()).not.toContain('ENDED');
    }

    /** Asks for the page, and leaves once the condition holds. */
    async function leaveWhen(page, condition, query = '') {
      page.goto(site.url + query).catch(() => {});
      await expect.poll(condition).toBe(true);
      await page.close();
      await expect.poll(() => site.hasLeft).toBe(true);
    }

    test('streams a page that hydrates with no load, and then ends its registry', async ({
      page,
    }) => {
      site.hold('late');
      const responding = page.waitForResponse(site.url);
      const { mounted, problems } = await open(page, site.url);
      await mounted('shell');
      expect(site.lifetimes[0].ended).toBe(false);
      site.letGo('late');
      await mounted('late');

      await expect(page.locator('p')).toHaveText([/for the server/, /for the server/]);
      expect([site.loads.toSorted(), problems]).toEqual([['server late', 'server shell'], []]);
      expect(site.errors).toEqual([]);
      const headers = (await responding).headers();
      expect(headers['content-type']).toBe('text/html; charset=utf-8');
      expect('content-encoding' in headers).toBe(name !== 'a fetch handler');
      await expectEnded();
    });

    test('ends its registry if the visitor leaves while the page streams', async ({ page }) => {
      site.hold('late');
      await (await open(page, site.url)).mounted('shell');
      await page.close();
      await expectEnded();
    });

    test('ends its registry if the visitor leaves before the shell', async ({ page }) => {
      site.hold('shell');
      await leaveWhen(page, () => site.loads.includes('server shell'));
      await expectEnded();
    });

    test('ends its registry if the visitor left in an earlier middleware', async ({ page }) => {
      site.hold('middleware');
      site.hold('late');
      await leaveWhen(page, () => site.isInMiddleware);
      site.letGo('middleware');
      await expectEnded();
    });

    if (name !== 'Express') {
      test('ends its registry with the render, if the adapter missed that the visitor left', async ({
        page,
      }) => {
        site.hold('middleware');
        await leaveWhen(page, () => site.isInMiddleware, '?unwatched');
        site.letGo('middleware');
        await expectEnded();
      });
    }

    test('ends its registry if the shell fails', async () => {
      globalThis.backend.history = () => Promise.reject(new Error('Offline'));
      expect((await fetch(site.url)).status).toBe(500);
      await expectEnded();
    });

    for (const isKeptAlive of [false, true]) {
      const cache = isKeptAlive ? 'back/forward cache' : 'HTTP cache';
      test(`refreshes a page that Back takes from the ${cache}`, async ({
        playwright,
        launchOptions,
      }) => {
        const ignoreDefaultArgs = isKeptAlive ? ['--disable-back-forward-cache'] : [];
        const browser = await playwright.chromium.launch({ ...launchOptions, ignoreDefaultArgs });
        try {
          const page = await browser.newPage();
          const { mounted, problems } = await open(page, site.url);
          await mounted('shell', 'late');
          await page.waitForLoadState();
          await page.evaluate('window.isFirstVisit = true');
          await page.goto(`${site.url}elsewhere`);
          // Playwright's own methods do not follow a page out of the back/forward cache.
          const session = await page.context().newCDPSession(page);
          const { entries } = await session.send('Page.getNavigationHistory');
          await session.send('Page.navigateToHistoryEntry', { entryId: entries.at(-2).id });

          await expect
            .poll(() => site.loads.toSorted())
            .toEqual(['browser late', 'browser shell', 'server late', 'server shell']);
          const read = async (expression) =>
            (await session.send('Runtime.evaluate', { expression })).result.value;
          await expect
            .poll(() => read('document.body.innerText'))
            .toMatch(/browser\s+Answer.*browser/);
          expect([await read('"isFirstVisit" in window'), problems]).toEqual([isKeptAlive, []]);
        } finally {
          await browser.close();
        }
      });
    }
  });
}
