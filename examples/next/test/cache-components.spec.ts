import { expect, test } from '@playwright/test';
import { enforceNonce, reportReplacedNodes, screenOf, watch } from './support/browser';
import { alive, closed, loaded, opened, servicesOf } from './support/ledger';
import { CACHE_COMPONENTS, serve, type Server } from './support/next';

let server: Server;
const html = async (path: string) => (await fetch(server.url + path)).text();

/** Sooner than a render with no HTML would be given up. */
async function expectNothingLeft() {
  await expect.poll(() => alive(server.log)).toEqual([]);
  await expect.poll(() => html('/open-requests')).toBe('0');
  expect(server.errors).toEqual([]);
}

test('the build keeps static shells, and ends what its trial prerenders built', () => {
  const output = process.env.CACHE_COMPONENTS_BUILD_LOG!;
  expect(output).toMatch(/○ \/\s/);
  expect(output).toMatch(/◐ \/rooms/);
  const log = output.split('\n');
  expect(opened(log).filter((name) => name === 'guest: room lobby').length).toBeGreaterThan(1);
  expect(closed(log).sort()).toEqual(opened(log));
});

test.describe('in production', () => {
  test.beforeEach(async () => void (server = await serve('start', CACHE_COMPONENTS)));
  test.afterEach(() => server.stop());

  test('each request that resumes a shell has a registry, which ends with it', async () => {
    const pages = await Promise.all(Array.from({ length: 10 }, () => html('/rooms/cats')));
    for (const page of pages) {
      expect(page).toMatch(/data-ninelives[^<]*"Welcome to #cats.".*<li>Welcome to #cats.<\/li>/s);
    }
    await expectNothingLeft();
    expect(opened(server.log).filter((name) => name === 'guest: session')).toHaveLength(10);
  });

  test('a static page leaves a pending load to the browser', async ({ page }) => {
    expect(await html('/')).toMatch(/guest in #lobby.*Loading the history/);
    const { log, problems } = watch(page);
    await page.goto(server.url);
    await expect(page.getByText('Welcome to #lobby.')).toBeVisible();
    expect([loaded(log), problems]).toEqual([['guest: history lobby'], []]);
    expect(opened(server.log)).not.toContain('guest: room lobby');
  });

  test('a shell holds nothing of the handover, though its prerender began a load', async () => {
    expect(loaded(process.env.CACHE_COMPONENTS_BUILD_LOG!.split('\n'))).not.toEqual([]);
    expect(await html('/')).not.toContain('data-ninelives');
  });

  test('a resumed page hydrates with no load, under a CSP', async ({ page }) => {
    const { log, problems } = watch(page);
    await reportReplacedNodes(page);
    await enforceNonce(page);
    await page.goto(`${server.url}/rooms/cats`);
    await expect.poll(() => screenOf(page.locator('main ol'))).toBeTruthy();
    expect([loaded(log), problems]).toEqual([[], []]);
    expect(loaded(server.log)).toContain('guest: history cats');
  });

  test('a shell is regenerated, and all of those renders end', async () => {
    const room = async () => /guest in #(made-at-\d+)/.exec(await html('/cached'))![1];
    const first = await room();
    await expect.poll(room).not.toBe(first);
    await expectNothingLeft();
  });

  test('a page hydrates, and keeps its services while Next hides it', async ({ page }) => {
    const { log, problems } = watch(page);
    await reportReplacedNodes(page);
    await page.goto(`${server.url}/rooms/cats`);
    await expect.poll(() => screenOf(page.locator('main ol'))).toBeTruthy();
    expect(opened(log)).toEqual(servicesOf('guest', 'cats'));

    await page.getByRole('link', { name: 'About' }).click();
    await expect(page.getByRole('heading')).toHaveText('About');
    await page.goBack();
    await expect(page.getByText('Welcome to #cats.')).toBeVisible();
    expect([opened(log), closed(log), loaded(log)]).toEqual([servicesOf('guest', 'cats'), [], []]);
    expect(problems).toEqual([]);
    await expectNothingLeft();
  });
});

test('in development, pages stream and hydrate with no complaint from Next', async ({ page }) => {
  server = await serve('dev', CACHE_COMPONENTS);
  try {
    expect(await html('/rooms/cats')).toContain('<li>Welcome to #cats.</li>');
    const { log, problems } = watch(page);
    await page.goto(`${server.url}/rooms/cats`);
    await expect.poll(() => screenOf(page.locator('main ol'))).toBeTruthy();
    expect([loaded(log), problems]).toEqual([[], []]);
    // Next's checks of the page render it some more, and those registries last a minute.
    await expect.poll(() => closed(server.log)).toContain('guest: session');
    expect(server.errors).toEqual([]);
  } finally {
    await server.stop();
  }
});
