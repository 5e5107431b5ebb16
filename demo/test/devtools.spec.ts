import type { Page } from '@playwright/test';
import { PANEL_CHUNK } from './chat-page.ts';
import { expect, test } from './fixtures.ts';

const panelOf = (page: Page) => page.getByRole('complementary', { name: 'Ninelives devtools' });
const box = (page: Page, name: string) => panelOf(page).locator(`[data-box][title^='${name},']`);

const USER = 'user("guest")';
const ROOM = 'room({ id: "design", user: "guest" })';
/** As the panel writes them where it is short of room. */
const SHORT_USER = 'user(guest)';
const SHORT_ROOM = 'room(design, guest)';

const details = (page: Page) => page.getByRole('region', { name: 'Why it is alive' });
const timeline = (page: Page) => page.getByRole('region', { name: 'Timeline' });

test('the panel shows the room that holds the socket, and then the socket’s end', async ({
  page,
  app,
  build,
}) => {
  await app.start('design');
  await box(page, `${USER}.socket`).click();
  const screen = build === 'development' ? '<Conversation> room.model()' : 'room';
  await expect(details(page).getByRole('listitem')).toHaveText([
    `${screen} holds ${SHORT_ROOM}.model, which holds ${SHORT_ROOM}.subscription, ` +
      `which holds ${SHORT_USER}.socket.`,
  ]);
  await expect(box(page, `${ROOM}.subscription`)).toHaveAttribute('data-emphasis', 'lit');
  await expect(box(page, `${USER}.api`)).toHaveAttribute('data-emphasis', 'dim');

  await app.openSettings();
  await app.expectOpen({ sockets: 0, subscriptions: 0 });
  await expect(details(page)).toContainText('It has ended.');
  await expect(box(page, `${USER}.socket`)).toHaveCount(0);
  await expect(timeline(page)).toContainText(`disposed ${SHORT_USER}.socket`);
  await expect(box(page, ROOM)).toContainText(/idle \d+ s/);
});

test('the panel names the scope that holds a room, and marks its history during a reload', async ({
  page,
  app,
  loads,
}) => {
  await app.start('design');
  await box(page, ROOM).click();
  await expect(details(page)).toContainText(`holds scope room(design), which holds ${SHORT_ROOM}.`);

  const release = loads.hold();
  await app.button('Reload').click();
  const histories = box(page, `${ROOM}.history`);
  await expect(histories.locator('.tag')).toHaveText(['refreshing', 'loading']);
  release();
  await expect(histories).toHaveCount(1);
  await expect(histories.locator('.tag')).toHaveCount(0);
});

test.describe('while the server fails', () => {
  test.use({ expectedErrors: /status (of )?503/ });

  test('the panel marks the reload as failing, until it recovers', async ({ page, app, loads }) => {
    await app.start('design');
    const mend = loads.fail();
    await app.button('Reload').click();
    await box(page, `${ROOM}.history`).filter({ hasText: 'failing' }).press('Enter');
    await expect(details(page)).toContainText(/Its refresh has failed .*503/);
    mend();
    await expect(timeline(page)).toContainText(`stale ${SHORT_ROOM}.history refreshed`);
    await expect(box(page, `${ROOM}.history`).locator('.tag')).toHaveCount(0);
  });
});

test('signing out shows as an eviction, which ends an idle room too', async ({ page, app }) => {
  await app.start('design');
  await app.enter('general');
  await expect(box(page, ROOM)).toContainText('idle');
  await app.signOut();
  await expect(timeline(page)).toContainText(`evicted ${SHORT_USER}`);
  await expect(timeline(page)).toContainText(`disposed ${SHORT_ROOM}`);
  await expect(box(page, USER)).toHaveCount(0);
});

test('invalidating the socket in the panel reconnects, and keeps the messages', async ({
  page,
  app,
  hub,
  loads,
}) => {
  await app.start('design');
  await box(page, `${USER}.socket`).click();
  await app.button('Invalidate').click();
  await expect(timeline(page)).toContainText(
    `stale ${SHORT_ROOM}.subscription from ${SHORT_USER}.socket`,
  );
  await expect(details(page)).toContainText(`There is a new ${SHORT_USER}.socket`);
  await app.roundTrip('On the new socket');
  await app.expectOpen({ sockets: 1, subscriptions: 1 });
  expect([hub.opened.sockets, loads.latest.length]).toEqual([2, 1]);
});

test(
  'a shared load names the screens that hold it now',
  { tag: '@development' },
  async ({ page, app }) => {
    await app.start();
    await expect(box(page, '<RoomScreen> chat.rooms()')).toBeVisible();
    await app.link('Split view').click();
    await expect(box(page, '<Side> chat.rooms()')).toBeVisible();
  },
);

test('the panel covers nothing, open or collapsed', async ({ page, app }) => {
  const toggle = panelOf(page).getByRole('button', { name: 'Ninelives' });
  const gap = async () => {
    const main = (await page.getByRole('main').boundingBox())!;
    return (await panelOf(page).boundingBox())!.y - main.y - main.height;
  };
  await app.start();
  await expect(toggle).toHaveAttribute('aria-expanded', 'true');
  expect(await gap()).toBe(0);
  await expect(app.button('Sign out')).toBeInViewport({ ratio: 1 });
  await toggle.click();
  await expect(toggle).toHaveAttribute('aria-expanded', 'false');
  expect(await gap()).toBe(0);
});

test.describe('without the panel’s chunk', { tag: '@production' }, () => {
  test.use({ expectedErrors: /status of 503|dynamically imported module/ });

  test('the chat works all the same', async ({ page, app }) => {
    await page.route(PANEL_CHUNK, (route) => route.fulfill({ status: 503 }));
    await Promise.all([page.waitForResponse(PANEL_CHUNK), app.start()]);
    await app.roundTrip('Still here');
    await expect(panelOf(page)).toHaveCount(0);
  });
});
