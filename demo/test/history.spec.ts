import type { Page } from '@playwright/test';
import { KEPT_MESSAGES } from '../src/features/common/domain.ts';
import { holdRequests } from './chat-page.ts';
import { expect, test } from './fixtures.ts';

/** The rooms whose history the page asks for, in order. */
function watchLoads(page: Page) {
  const rooms: string[] = [];
  page.on('request', (request) => {
    const room = /\/api\/rooms\/(\w+)\/messages$/.exec(request.url())?.[1];
    if (room) rooms.push(room);
  });
  return rooms;
}

test('a message posted while the history is on its way is not missed', async ({
  page,
  app,
  hub,
}) => {
  await app.start();
  await page.route('**/design/messages', async (route) => {
    const response = await route.fetch();
    hub.post('design', 'Test bot', 'Just too late for the history');
    await route.fulfill({ response });
  });
  await app.enter('design');
  await expect(app.messages()).toHaveText([/split view/, 'Just too late for the history']);
});

test('the socket stays open behind the fallback', async ({ page, app, hub }) => {
  await app.start();
  const release = await holdRequests(page, '**/design/messages');
  await app.link('design').click();
  await expect(page.getByText('Loading the messages')).toBeVisible();
  await app.expectOpen({ sockets: 1, subscriptions: 0 });

  release();
  await app.expectRoom('design');
  await app.expectOpen({ sockets: 1, subscriptions: 1 });
  expect(hub.opened.sockets).toBe(1);
});

test('a recent room is back with no request or fallback, and catches up', async ({
  page,
  app,
  hub,
}) => {
  const loads = watchLoads(page);
  await app.start('design');
  await app.openSettings();
  await app.expectOpen({ sockets: 0, subscriptions: 0 });
  hub.post('design', 'Test bot', 'While you were away');

  const seen = await page.evaluateHandle(() => {
    const texts: string[] = [];
    const before = document.body.textContent;
    // The panel's chunk may arrive meanwhile, and adds an element with no text.
    const observer = new MutationObserver(() => {
      if (document.body.textContent !== before) texts.push(document.body.textContent);
    });
    observer.observe(document.body, { childList: true, subtree: true });
    return texts;
  });
  await app.enter('design');
  await expect(app.messages()).toHaveText([/split view/, 'While you were away']);
  const [firstCommit, ...later] = await seen.jsonValue();
  expect(firstCommit).toContain('Show this room twice');
  expect(firstCommit + later.join()).not.toContain('Loading');
  expect(loads).toEqual(['design']);
});

test('a room that missed more than is kept shows the latest, with no gap', async ({ app, hub }) => {
  await app.start('design');
  await app.openSettings();
  const texts = Array.from({ length: KEPT_MESSAGES + 5 }, (_, i) => `Message ${i}`);
  for (const text of texts) hub.post('design', 'Test bot', text);
  await app.enter('design');
  await expect(app.messages()).toHaveText(texts.slice(5));
  await expect(app.messages().last()).toBeInViewport();
});

test('only the two latest idle rooms are kept', async ({ page, app }) => {
  const loads = watchLoads(page);
  await app.start('general');
  for (const room of ['design', 'engineering', 'random', 'design', 'general']) {
    await app.enter(room);
  }
  expect(loads).toEqual(['general', 'design', 'engineering', 'random', 'general']);
});

test('an idle room is dropped after its keepAlive', async ({ page, app }) => {
  const loads = watchLoads(page);
  await page.clock.install();
  await app.start('general');
  await app.openSettings();
  await app.expectOpen({ sockets: 0, subscriptions: 0 });
  await page.clock.fastForward(60_000);
  await app.enter('general');
  expect(loads).toEqual(['general', 'general']);
});

test.describe('when the server fails', () => {
  test.use({ expectedErrors: /status (of )?503/ });

  test('each retry asks once, and the last one shows the room', async ({ page, app, hub }) => {
    await app.start();
    const loads = watchLoads(page);
    await page.route('**/design/messages', (route) => route.fulfill({ status: 503 }), { times: 2 });
    await app.link('design').click();
    await expect(page.getByRole('alert')).toContainText('status 503');
    expect(loads).toHaveLength(1);

    await page.getByRole('button', { name: 'Try again' }).click();
    await expect.poll(() => loads).toHaveLength(2);
    await page.getByRole('button', { name: 'Try again' }).click();
    await app.roundTrip('Third time lucky');
    expect(loads).toHaveLength(3);
    expect(hub.opened.sockets).toBe(1);
  });

  test('coming back to the room tries again', async ({ page, app }) => {
    await page.route('**/design/messages', (route) => route.fulfill({ status: 503 }), { times: 1 });
    await page.goto('/rooms/design');
    await expect(page.getByRole('alert')).toContainText('Couldn’t load the messages');
    await app.enter('general');
    await app.enter('design');
    await app.roundTrip('Back again');
  });

  test('settings work without the room list, which has its own retry', async ({ page, app }) => {
    await page.route('**/api/rooms', (route) => route.fulfill({ status: 503 }), { times: 1 });
    await page.goto('/settings');
    await expect(page.getByRole('alert')).toContainText('Couldn’t load the rooms');
    await expect(page.getByLabel('Display name')).toBeVisible();
    await page.getByRole('button', { name: 'Try again' }).click();
    await app.enter('general');
  });
});
