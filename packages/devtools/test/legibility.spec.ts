import { expect, test, type Page } from '@playwright/test';
import { serve } from './support/serve.js';

let server;
test.beforeAll(async () => void (server = await serve('development', 'tracker.tsx')));
test.afterAll(() => server.close());
test.use({ viewport: { width: 1440, height: 900 } });

async function start(page: Page, search: string, nodes: number) {
  await page.goto(`${server.url}?${search}`);
  await expect(page.locator('.total')).toBeVisible();
  await page.evaluate(() => void window.start());
  await expect(page.locator('.total')).toHaveText(`${nodes} nodes`);
  await expect(page.locator('.box .tag')).toHaveCount(0);
}

/** The size on screen of the text of each name in the graph, in px. */
const nameSizes = (page: Page) =>
  page.locator('.box .title').evaluateAll((names) =>
    names.map((name) => {
      const zoom = name.getBoundingClientRect().height / name.offsetHeight;
      return parseFloat(getComputedStyle(name).fontSize) * zoom;
    }),
  );

async function expectLegible(page: Page) {
  expect(Math.min(...(await nameSizes(page)))).toBeGreaterThanOrEqual(10);
  const cut = await page
    .locator('.box, .box > *, .timeline li, .timeline, .details')
    .evaluateAll((all) =>
      all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.textContent),
    );
  expect(cut).toEqual([]);
}

async function expectAllInView(page: Page) {
  const buttons = await page.locator('.zoom').boundingBox();
  for (const card of await page.locator('.card').all()) {
    await expect(card).toBeInViewport({ ratio: 0.99 });
    const { x, width } = await card.boundingBox();
    expect(x + width).toBeLessThan(buttons.x);
  }
}

async function expectScreensFirst(page: Page) {
  const leftsOf = (selector: string) =>
    page.locator(selector).evaluateAll((cards) => cards.map((card) => card.offsetLeft));
  const screens = '[data-kind=lifetime], [data-kind=registry]';
  expect(new Set(await leftsOf(`.card:is(${screens})`))).toEqual(new Set([0]));
  expect(await leftsOf(`.card:not(${screens})`)).not.toContain(0);
}

test('34 nodes with object keys are all in view, and can be read', async ({ page }) => {
  await start(page, 'projects=2&tasks=2', 34);
  await expect(page.locator('.box')).toHaveCount(34);
  await expectLegible(page);
  await expectAllInView(page);
  await expectScreensFirst(page);

  const apollo = page.locator('.card', {
    has: page.locator(`[title^='project({'][title*=apollo]`),
  });
  await expect(apollo.locator('.title')).toHaveText([
    'project(acme, apollo)',
    'boardModel',
    'taskRepository',
    'liveUpdates',
    'permissions',
  ]);
  await expect(apollo.locator('.key', { hasText: /./ })).toHaveText(['(acme, apollo)']);
  await expect(page.locator('.card', { hasText: '<Board>' }).first()).toContainText(
    '(acme, apollo)',
  );
  await expect(page.locator('.caption', { hasText: '<TaskCard>' })).toHaveCount(2);
  await expect(page.locator('.timeline')).toContainText('project(acme, apollo).taskRepository');
});

test('298 nodes fold into view, and one that is picked comes out with its key', async ({
  page,
}) => {
  await start(page, 'projects=6&tasks=42', 298);
  await expectLegible(page);
  await expectAllInView(page);
  await expectScreensFirst(page);

  await page.locator(`[title^='task.comments,']`).click();
  await page.locator('.members button').first().click();
  await expect(page.locator('.details h3')).toContainText(
    'taskId: "9e3779b1-41d4-a716-446655441000"',
  );
  await expect(page.locator('.card:has([aria-pressed=true])')).toContainText(
    '(acme, apollo, 9e377…41000)',
  );
  await expectLegible(page);
  await expectAllInView(page);
});

test('a graph too large for its frame starts legible, and Fit shows it all', async ({ page }) => {
  await page.setViewportSize({ width: 900, height: 600 });
  await start(page, 'projects=2&tasks=2', 34);
  await expectLegible(page);
  const socket = page.locator(`[data-box][title^='app.socket,']`);
  await expect(socket).not.toBeInViewport();

  await page.getByRole('button', { name: 'Fit' }).click();
  await expectAllInView(page);
});
