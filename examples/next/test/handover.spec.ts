import { expect, test, type Page } from '@playwright/test';
import { MESSAGES } from './fixture/messages';
import { enforceNonce, reportReplacedNodes, screenOf, watch } from './support/browser';
import { alive, loaded } from './support/ledger';
import { FIXTURE, serve, type Server } from './support/next';

let server: Server;

test.beforeEach(async () => void (server = await serve('start', FIXTURE)));
test.afterEach(() => server.stop('SIGKILL'));

/** A fallback that the browser rendered would be reported as a replaced node. */
async function expectHydrated(page: Page, index: number) {
  const list = page.locator('ol').nth(index);
  await expect.poll(() => screenOf(list)).toBeTruthy();
  expect(await list.locator('li').allTextContents()).toEqual(MESSAGES);
}

test('a dynamic page hydrates with no load, for each user, under a CSP', async ({ page }) => {
  const { log, problems } = watch(page);
  await reportReplacedNodes(page);

  for (const user of ['ann', 'bob']) {
    const response = await page.goto(`${server.url}/Steady/${user}/strict`, {
      waitUntil: 'commit',
    });
    expect(response!.headers()['content-security-policy']).toContain('nonce-');
    await expectHydrated(page, 0);
    await expectHydrated(page, 1);
    await fetch(`${server.url}/control`, { method: 'POST', body: 'late' });
    await expectHydrated(page, 2);
  }

  expect([loaded(log), problems, server.errors]).toEqual([[], [], []]);
  expect(loaded(server.log)).toEqual([
    'ann: history cats',
    'ann: history late',
    'bob: history cats',
    'bob: history late',
  ]);
});

test('the Pages Router says that it hands nothing over, and serves its page', async () => {
  expect(await (await fetch(`${server.url}/pages-router`)).text()).toContain('Served');
  await expect.poll(() => server.errors.join()).toContain('useHandover needs the App Router');
});

test.describe('a regenerated page', () => {
  /** Gives its address, and each ETag that it had. Next keeps it on disk, so its user is new. */
  async function regenerate(pattern: string) {
    const url = `${server.url}/${pattern}/${crypto.randomUUID()}/cached`;
    const tags = new Set<string | null>();
    const visit = async () => {
      const response = await fetch(url);
      await response.text();
      tags.add(response.headers.get('etag'));
      return loaded(server.log).length;
    };
    // A third render begins only once the second has been served.
    await expect.poll(visit).toBeGreaterThanOrEqual(3);
    await expect.poll(() => alive(server.log)).toEqual([]);
    expect(server.errors).toEqual([]);
    return { url, tags: [...tags] };
  }

  test('hydrates with no load, under a CSP', async ({ page }) => {
    const { url } = await regenerate('Steady');
    const { log, problems } = watch(page);
    await reportReplacedNodes(page);
    await enforceNonce(page);
    await page.goto(url);
    await expectHydrated(page, 0);
    expect([loaded(log), problems]).toEqual([[], []]);
  });

  test('keeps its ETag with a fixed id, and its registries still end', async () => {
    const { url, tags } = await regenerate('FixedId');
    expect(tags).toEqual([expect.any(String)]);
    const headers = { 'if-none-match': tags[0]!, 'cache-control': 'max-age=0' };
    expect((await fetch(url, { headers })).status).toBe(304);
  });

  test("gets a new ETag with trackRequest's id", async () => {
    expect((await regenerate('Steady')).tags.length).toBeGreaterThan(1);
  });
});
