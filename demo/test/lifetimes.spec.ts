import { holdRequests } from './chat-page.ts';
import { expect, test } from './fixtures.ts';

test('one socket serves every room, and only the room on screen is subscribed', async ({
  page,
  app,
  hub,
}) => {
  await page.goto('/');
  await app.expectRoom('general');
  await app.roundTrip('Hello, general');
  for (const room of ['design', 'engineering', 'random', 'general']) {
    await app.enter(room);
    await app.roundTrip(`Hello again, ${room}`);
    await app.expectOpen({ sockets: 1, subscriptions: 1 });
  }
  expect(hub.opened).toEqual({ sockets: 1, subscriptions: 5 });
  await expect(page).toHaveTitle('#general · Ninelives chat');
});

test('a room shown twice has one subscription and two drafts', async ({ page, app, hub }) => {
  await app.start();
  await app.link('Split view').click();
  const first = page.getByRole('region', { name: 'First pane' });
  const second = page.getByRole('region', { name: 'Second pane' });

  await second.getByRole('textbox').fill('Still typing');
  await app.roundTrip('Seen twice', first);
  await expect(app.messages(second).last()).toHaveText('Seen twice');
  await expect(second.getByRole('textbox')).toHaveValue('Still typing');
  expect(hub.opened).toEqual({ sockets: 1, subscriptions: 1 });

  await second.getByRole('combobox').selectOption('design');
  await app.expectOpen({ sockets: 1, subscriptions: 2 });
  await app.roundTrip('Only in design', second);
  await expect(app.messages(first).last()).toHaveText('Seen twice');

  await first.getByRole('combobox').selectOption('design');
  await app.expectOpen({ sockets: 1, subscriptions: 1 });
  expect(hub.opened).toEqual({ sockets: 1, subscriptions: 2 });
});

test('the settings screen has no socket and no subscription, idle rooms or not', async ({
  app,
  hub,
}) => {
  await app.start();
  await app.enter('design');
  await app.openSettings();
  await app.expectOpen({ sockets: 0, subscriptions: 0 });

  await app.enter('design');
  await app.expectOpen({ sockets: 1, subscriptions: 1 });
  expect(hub.opened.sockets).toBe(2);
});

test('leaving a room while its history loads closes the socket', async ({ page, app, hub }) => {
  await app.start();
  const release = await holdRequests(page, '**/design/messages');
  await app.link('design').click();
  await expect(page.getByText('Loading the messages')).toBeVisible();
  await app.openSettings();
  await app.expectOpen({ sockets: 0, subscriptions: 0 });

  release();
  await app.enter('random');
  await app.roundTrip('Nothing is left of design');
  expect(hub.opened).toEqual({ sockets: 2, subscriptions: 2 });
});

test('screens that show no room never connect', async ({ page, app }) => {
  const sockets: string[] = [];
  page.on('websocket', (socket) => sockets.push(socket.url()));
  await page.goto('/settings');
  await expect(page.getByLabel('Display name')).toBeVisible();
  await page.goto('/rooms/nowhere');
  await expect(page.getByText('There is no #nowhere here')).toBeVisible();

  await app.enter('general');
  await app.roundTrip('The first connection');
  expect(sockets.filter((url) => url.endsWith('/api/socket'))).toHaveLength(1);
});
