// Real servers and a real browser, under a CSP with a nonce. Loads are counted by the server.
import { expect, test } from '@playwright/test';
import { buildSite } from './site/build.ts';
import { open } from './support/visit.ts';

const MESSAGES = ['</script><script>alert(1)</script>', '<!--<script>', 'one\u2028two', 'é 猫 🐈'];
const IN_SHELL = ['shell', 'shared-in-shell', 'shared-in-boundary'];

const SETUPS = [
  { name: 'renderToPipeableStream', renderer: 'pipeable', isDocument: true },
  { name: 'renderToReadableStream', renderer: 'readable', isDocument: true },
  { name: 'renderToPipeableStream in a template', renderer: 'pipeable', isDocument: false },
];

for (const react of [18, 19] as const) {
  test.describe(`React ${react}`, () => {
    let startSite;
    test.beforeAll(async () => void (startSite = await buildSite(react)));

    for (const { name, ...setup } of SETUPS) {
      test.describe(name, () => {
        let site;
        test.beforeEach(async () => {
          site = await startSite({ ...setup, messages: MESSAGES });
        });
        test.afterEach(() => site.stop());

        const loadsBy = (side) => site.loads.filter((load) => load.startsWith(side)).sort();

        /** The late boundary comes only once the shell has hydrated. */
        async function hydrate(page) {
          const visit = await open(page, `${site.url}?user=ann`);
          await visit.mounted(...IN_SHELL);
          site.answerLateRoom();
          await visit.mounted('late');
          return visit;
        }

        test('hydration loads nothing, and a refresh loads and renews the rest', async ({
          page,
        }) => {
          const { log, problems } = await hydrate(page);
          expect(log).not.toContain('fallback');
          expect(await page.evaluate(() => document.compatMode)).toBe('CSS1Compat');
          expect(site.loads.toSorted()).toEqual(
            ['late', 'prefetched', 'shared', 'shell'].map((room) => `server ann ${room}`),
          );
          for (const id of [...IN_SHELL, 'late']) {
            await expect(page.locator(`#${id} h2`)).toHaveText(/for ann, by the server/);
            expect(await page.locator(`#${id} p`).allTextContents()).toEqual(MESSAGES);
          }

          await page.getByRole('button', { name: 'Refresh' }).click();
          await expect(page.locator('#shell h2')).toHaveText('shell for ann, by the browser');
          expect(loadsBy('browser')).toEqual(['browser ann shell']);
          await page.getByRole('button', { name: 'Prefetched' }).click();
          await expect(page.locator('#prefetched h2')).toHaveText(/by the browser/);
          expect(problems).toEqual([]);
        });

        test('a prefetched value is used, and a return loads', async ({ page }) => {
          const { log, problems, mounted } = await hydrate(page);
          await page.getByRole('button', { name: 'Prefetched' }).click();
          await mounted('prefetched');
          expect([loadsBy('browser'), log.includes('fallback')]).toEqual([[], false]);

          await page.getByRole('button', { name: 'Rooms' }).click();
          await expect(page.locator('h2')).toHaveText(Array(4).fill(/for ann, by the browser/));
          expect(loadsBy('browser')).toHaveLength(3);
          expect(problems).toEqual([]);
        });

        test('another user loads, even what the first did not take', async ({ page }) => {
          const { problems } = await hydrate(page);
          await page.evaluate('signIn("bob")');
          await expect(page.locator('h2')).toHaveText(Array(4).fill(/for bob, by the browser/));
          await page.getByRole('button', { name: 'Prefetched' }).click();
          await expect(page.locator('h2')).toHaveText(['prefetched for bob, by the browser']);
          expect(problems).toEqual([]);
        });

        test("with 60 users at once, no page has another's data", async ({ page }) => {
          const users = Array.from({ length: 60 }, (_, index) => `user${index}`);
          const [inBrowser, ...others] = users;
          const pages = others.map(async (user) =>
            (await fetch(`${site.url}?user=${user}`)).text(),
          );
          const { problems, mounted } = await open(page, `${site.url}?user=${inBrowser}`);
          await expect.poll(() => site.loads.length).toBe(60 * 4);
          site.answerLateRoom();

          // Four values, and four screens.
          const named = (await Promise.all(pages)).map((html) => html.match(/user\d+/g));
          expect(named).toEqual(others.map((user) => Array(8).fill(user)));
          await mounted(...IN_SHELL, 'late');
          await expect(page.locator('h2')).toHaveText(Array(4).fill(/for user0, by the server/));
          expect([loadsBy('browser'), problems]).toEqual([[], []]);
        });

        if (name !== 'renderToPipeableStream') return;
        test('the same checks catch a browser that does not receive', async ({ page }) => {
          const { problems } = await open(page, `${site.url}?user=ann&unreceived`);
          site.answerLateRoom();
          await expect.poll(() => loadsBy('browser')).toContain('browser ann shell');
          await expect.poll(() => problems.join()).toMatch(/match/);
        });
      });
    }
  });
}
