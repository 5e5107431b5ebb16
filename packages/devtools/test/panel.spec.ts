import { AxeBuilder } from '@axe-core/playwright';
import { expect, test, type Page } from '@playwright/test';
import { serve } from './support/serve.js';

let server;
let problems: string[];

test.beforeAll(async () => void (server = await serve()));
test.afterAll(() => server.close());

test.beforeEach(async ({ page }) => {
  problems = [];
  page.on('pageerror', (error) => problems.push(String(error)));
  page.on('console', (message) => {
    if (['error', 'warning'].includes(message.type())) problems.push(message.text());
  });
  await page.goto(server.url);
  await expect(page.getByText('Nothing is alive.')).toBeVisible();
});
test.afterEach(() => expect(problems).toEqual([]));

const panel = (page: Page) => page.getByRole('complementary', { name: 'Ninelives devtools' });
const boxes = (page: Page) => panel(page).locator('[data-box]');
const box = (page: Page, name: string) => panel(page).locator(`[data-box][title^='${name},']`);
const details = (page: Page) => page.getByRole('region', { name: 'Why it is alive' });
const rectOf = async (locator) => (await locator.boundingBox())!;

async function openRooms(page: Page, ...ids: string[]) {
  await page.evaluate((ids) => ids.forEach((id) => chat.openRoom(id, `screen ${id}`)), ids);
  await expect(boxes(page)).toHaveCount(2 + 4 * ids.length);
}

test('lays out holders from left to right, and deps under their component', async ({ page }) => {
  await openRooms(page, 'a', 'b');
  const names = ['screen a', 'room("a")', 'app'];
  const rects = await Promise.all(names.map((name) => rectOf(box(page, name))));
  rects.slice(1).forEach(({ x }, at) => expect(x).toBeGreaterThan(rects[at].x + rects[at].width));

  const card = ['room("a")', 'room("a").model', 'room("a").repo'];
  const rows = await Promise.all(card.map((name) => rectOf(box(page, name))));
  rows
    .slice(1)
    .forEach(({ x, y }, at) => expect([x, y]).toEqual([rows[at].x, rows[at].y + rows[at].height]));
  for (const each of await boxes(page).all()) await expect(each).toBeInViewport({ ratio: 0.99 });
});

test('a row has room for a long key on a line of its own', async ({ page }) => {
  await page.evaluate(() => void chat.open('screen', (it) => it.app().avatar('9'.repeat(64))));
  const key = panel(page).locator('.row > .key');
  await expect(key).toBeVisible();
  expect(await key.evaluate((line) => line.scrollWidth - line.clientWidth)).toBe(0);
});

test('lights the arrows of the box that has the pointer, or the focus', async ({ page }) => {
  await openRooms(page, 'a', 'b');
  const own = panel(page).locator('svg .own path');
  const linked = panel(page).locator('[data-linked] .title');
  await box(page, 'app.socket').hover();
  await expect(own).toHaveCount(2);
  await expect(linked).toHaveText(['socket', 'repo', 'repo']);
  await page.mouse.move(0, 0);
  await expect(own).toHaveCount(0);

  await page.getByRole('button', { name: 'Copy as Mermaid' }).focus();
  await page.keyboard.press('Tab');
  await expect(linked).toHaveText(['screen a', 'room(a)', 'model']);
  await page.keyboard.press('Tab');
  await expect(own).toHaveCount(0);
});

test('pans by drag, zooms about the pointer, and fits again', async ({ page }) => {
  await openRooms(page, 'a');
  const socket = box(page, 'app.socket');
  const start = await rectOf(socket);
  const frame = await rectOf(page.getByRole('group', { name: 'Graph' }));
  await page.mouse.move(frame.x + 100, frame.y + 10);
  await page.mouse.down();
  await page.mouse.move(frame.x + 40, frame.y + 40);
  await page.mouse.up();
  await expect.poll(async () => (await rectOf(socket)).x).toBeCloseTo(start.x - 60);
  const dragged = await rectOf(socket);
  expect(dragged.y).toBeCloseTo(start.y + 30);

  await page.mouse.move(dragged.x, dragged.y);
  await page.mouse.wheel(0, -120);
  await expect.poll(async () => (await rectOf(socket)).width).toBeGreaterThan(start.width * 1.1);
  expect(Math.abs((await rectOf(socket)).x - dragged.x)).toBeLessThan(1);

  await page.getByRole('button', { name: 'Fit' }).click();
  await expect.poll(() => rectOf(socket)).toEqual(start);
});

test('works by keyboard alone, and keeps its keys from the app', async ({ page }) => {
  await openRooms(page, 'a', 'b');
  await page.getByRole('button', { name: 'Of the app' }).focus();
  await page.evaluate(() => {
    window.keys = [];
    document.addEventListener('keydown', ({ key }) => key === 'Tab' || keys.push(key));
  });
  const press = async (key: string, target?) => {
    await page.keyboard.press(key);
    if (!target) return;
    await expect(target).toBeFocused();
    await expect(target).toHaveCSS('outline-style', 'solid');
  };

  await press('Tab', page.getByRole('separator'));
  const { height } = await rectOf(panel(page));
  await press('ArrowUp');
  await expect(panel(page)).toHaveCSS('height', `${height + 40}px`);
  await press('Tab', page.getByRole('button', { name: 'Ninelives' }));
  await press('Enter');
  await expect(boxes(page)).toHaveCount(0);
  await press('Space');
  await expect(boxes(page)).toHaveCount(10);
  await press('Tab', page.getByRole('searchbox'));
  await press('Tab', page.getByRole('button', { name: 'Copy as Mermaid' }));
  await press('Tab', box(page, 'screen a'));

  const { width } = await rectOf(box(page, 'screen a'));
  for (let i = 0; i < 4; i++) await press('+');
  await expect.poll(async () => (await rectOf(box(page, 'screen a'))).width).toBeGreaterThan(width);
  await press('ArrowRight', box(page, 'room("a").model'));
  await press('ArrowDown', box(page, 'room("a").repo'));
  await press('ArrowRight');
  await press('ArrowDown');
  const socket = box(page, 'app.socket');
  await expect(socket).toBeFocused();
  await expect(socket).toBeInViewport({ ratio: 0.99 });
  const { x } = await rectOf(socket);
  await press('Shift+ArrowRight', socket);
  await expect.poll(async () => (await rectOf(socket)).x).toBeCloseTo(x - 60);

  await press('Enter');
  await expect(details(page).getByRole('listitem')).toHaveCount(2);
  for (const name of ['Zoom out', 'Zoom in', 'Fit']) {
    await press('Tab', page.getByRole('button', { name }));
  }
  await press('Tab', details(page));
  await press('Tab', details(page).getByRole('button', { name: 'Invalidate' }));
  await press('Tab', details(page).getByRole('list').getByRole('button').first());
  await press('Enter', details(page));
  await expect(details(page).getByRole('heading')).toHaveText('screen a');
  await press('Escape');
  await expect(details(page)).toContainText('Select a node');
  await press('Tab', page.getByRole('region', { name: 'Timeline' }));
  expect(await page.evaluate(() => keys)).toEqual([]);
});

for (const [colorScheme, width, background] of [
  ['light', 1280, 'rgb(255, 255, 255)'],
  ['dark', 1280, 'rgb(27, 28, 34)'],
  ['light', 360, 'rgb(255, 255, 255)'],
] as const) {
  test(`has no serious axe finding: ${colorScheme}, ${width} px wide`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 720 });
    await expect(panel(page)).toHaveCSS('background-color', background);
    await page.evaluate(() => {
      for (let i = 0; i < 5; i++) chat.openRoom('a');
      chat.openRoom('b').dispose();
      chat.openRoom('c', 'leaving');
      chat.evictRoom('c');
      chat.registry.create((provider) => provider.app().stats());
      return Promise.resolve()
        .then(() => chat.registry.create((provider) => provider.app().broken()))
        .catch(() => {});
    });
    const audit = async () => {
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
      const serious = violations.filter(({ impact }) => /serious|critical/.test(impact!));
      expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual(
        [],
      );
    };
    await expect(box(page, 'room("b")')).toContainText('idle 10 min');
    await audit();
    await box(page, 'app.socket').click();
    await expect(details(page)).toContainText('Pinned by app.stats');
    await audit();
    await box(page, 'room("a")').click();
    await page.keyboard.press('Escape');
    await box(page, 'room.model').click();
    await expect(details(page)).toContainText('5 instances');
    await audit();
    await box(page, 'app.socket').click();
    await details(page).getByRole('button', { name: 'Invalidate' }).click();
    await expect(details(page)).toContainText('Stale, since it was invalidated');
    await audit();
    await page.getByRole('searchbox').fill('notifications');
    await page.evaluate(async () => (await chat.openInbox())());
    await panel(page).getByRole('button', { name: 'notifications refreshing' }).press('Enter');
    await audit();
    await page.evaluate(() => chat.refuse('503'));
    await expect(details(page)).toContainText('Error: 503');
    await audit();
  });
}

test('has room in a row for its longest mark', async ({ page }) => {
  await page.evaluate(async () => (await chat.openInbox())());
  const row = panel(page).getByRole('button', { name: 'notifications refreshing' });
  const [outer, badge] = await Promise.all([row, row.locator('.badge')].map(rectOf));
  expect(badge.x + badge.width).toBeLessThan(outer.x + outer.width);
});

test('takes the colour scheme that the page asks for', async ({ page }) => {
  await page.evaluate(() => document.body.style.setProperty('--ninelives-color-scheme', 'dark'));
  await expect(panel(page)).toHaveCSS('background-color', 'rgb(27, 28, 34)');
});

test('neither inherits the page’s styles nor leaks its own', async ({ page }) => {
  await openRooms(page, 'a');
  const looks = () =>
    panel(page).evaluate((root) =>
      [root, ...root.querySelectorAll('*')].flatMap((element) => {
        const style = getComputedStyle(element);
        return [...style]
          .filter((name) => !name.startsWith('--'))
          .map((name) => `${name}: ${style.getPropertyValue(name)}`);
      }),
    );
  await expect(page.getByRole('button', { name: 'Of the app' })).toHaveCSS('position', 'static');
  const before = await looks();

  await page.evaluate(() => {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(`
      html { font-size: 40px; direction: rtl; color-scheme: dark; --text: red; --kind: red; }
      body * { color: red !important; font: italic 30px serif !important; letter-spacing: 4px; }
      #root > *, button, .panel, .box { text-transform: uppercase; padding: 9px; cursor: wait; }`);
    document.adoptedStyleSheets = [sheet];
  });
  await expect(page.getByRole('heading', { name: 'App' })).toHaveCSS('color', 'rgb(255, 0, 0)');
  expect((await looks()).filter((look, at) => look !== before[at])).toEqual([]);
});

test('makes room for itself, resizes by drag, and is remembered on reload', async ({ page }) => {
  const { y } = await rectOf(panel(page));
  await page.mouse.move(400, y);
  await page.mouse.down();
  await page.mouse.move(400, 720 - 250);
  await page.mouse.up();
  await expect(panel(page)).toHaveCSS('height', '250px');
  await expect(page.locator('ninelives-devtools')).toHaveCSS('height', '250px');

  const toggle = page.getByRole('button', { name: 'Ninelives' });
  await toggle.click();
  await page.reload();
  await expect(toggle).toHaveAttribute('aria-expanded', 'false');
  await toggle.click();
  await expect(panel(page)).toHaveCSS('height', '250px');
});

test('copies the graph as Mermaid', async ({ page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await openRooms(page, 'a');
  await page.getByRole('button', { name: 'Copy as Mermaid' }).click();
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toMatch(/^flowchart LR\n.*app\.socket.*-->/s);
});

test('folds 2,000 nodes into a few boxes, and finds any one of them', async ({ page }) => {
  await page.evaluate(() => {
    for (let id = 0; id < 500; id++) chat.openRoom(id);
  });
  await expect(panel(page)).toContainText('2,002 nodes');
  await expect(boxes(page)).toHaveCount(6);
  for (const name of ['screen', 'room', 'room.model', 'room.repo']) {
    await expect(box(page, name)).toContainText('×500');
  }

  await box(page, 'app.socket').click();
  await expect(details(page)).toContainText('And 480 more chains.');
  await box(page, 'room.repo').click();
  await details(page).getByRole('button', { name: 'room(7).repo' }).click();
  await expect(box(page, 'room(7).model')).toHaveAttribute('data-emphasis', 'lit');
  await expect(box(page, 'room.model')).toContainText('×499');
  expect(await panel(page).locator('*').count()).toBeLessThan(2000);

  await page.getByRole('searchbox').fill('room(321)');
  await expect(boxes(page)).toHaveCount(4);
  await expect(box(page, 'room(321).repo')).toBeVisible();
});
