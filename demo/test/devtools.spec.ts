import type { Page } from '@playwright/test';
import { PANEL_CHUNK } from './chat-page.ts';
import { expect, test } from './fixtures.ts';

const panelOf = (page: Page) => page.getByRole('complementary', { name: 'Ninelives devtools' });
const box = (page: Page, name: string) => panelOf(page).locator(`[data-box][title^='${name},']`);

test('the panel shows the room that holds the socket, and then the socket’s end', async ({
  page,
  app,
  build,
}) => {
  await app.start('design');
  await box(page, 'app.socket').click();
  const why = page.getByRole('region', { name: 'Why it is alive' });
  const screen = build === 'development' ? '<RoomPane> chat.room("design")' : 'chat';
  await expect(why.getByRole('listitem')).toHaveText([
    `${screen} holds room("design").model, which holds room("design").subscription, ` +
      'which holds app.socket.',
  ]);
  await expect(box(page, 'room("design").subscription')).toHaveAttribute('data-emphasis', 'lit');
  await expect(box(page, 'app.api')).toHaveAttribute('data-emphasis', 'dim');

  await app.openSettings();
  await app.expectOpen({ sockets: 0, subscriptions: 0 });
  await expect(why).toContainText('It has ended.');
  await expect(box(page, 'app.socket')).toHaveCount(0);
  await expect(page.getByRole('region', { name: 'Timeline' })).toContainText('disposed app.socket');
  await expect(box(page, 'room("design")')).toContainText(/idle \d+ s/);
});

test('the panel covers nothing, open or collapsed', async ({ page, app }) => {
  const toggle = panelOf(page).getByRole('button', { name: 'Ninelives' });
  const gap = async () => {
    const main = (await page.getByRole('main').boundingBox())!;
    return (await panelOf(page).boundingBox())!.y - main.y - main.height;
  };
  await app.start();
  await expect(toggle).toHaveAttribute('aria-expanded', 'true');
  expect(await gap()).toBe(0);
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
