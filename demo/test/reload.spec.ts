import { expect, test } from './fixtures.ts';

test('a reload keeps the old messages up, and the draft, socket and subscription', async ({
  page,
  app,
  hub,
  loads,
}) => {
  await app.start('design');
  const shown = await app.record();
  const release = loads.hold();
  await app.button('Reload').click();
  await expect(app.button('Reloading…')).toBeFocused();
  await expect.poll(() => loads.latest.map(({ state }) => state)).toEqual(['answered', 'waiting']);

  await app.roundTrip('Said meanwhile');
  await page.getByRole('textbox').fill('Half a thought');
  await expect(page.getByRole('log')).toBeVisible();
  await expect(app.button('Reloading…')).toBeVisible();

  release();
  await expect(app.button('Reload')).toBeVisible();
  await expect(app.messages()).toHaveText([/split view/, 'Said meanwhile']);
  await expect(page.getByRole('textbox')).toHaveValue('Half a thought');
  expect(await shown()).not.toContain('Loading the messages');
  expect(loads.latest.map(({ state }) => state)).toEqual(['answered', 'answered']);
  expect(hub.opened).toEqual({ sockets: 1, subscriptions: 1 });
});

test('one request brings the new history to both panes of a room', async ({ page, app, loads }) => {
  await app.start('general');
  await app.link('Split view').click();
  const first = page.getByRole('region', { name: 'First pane' });
  const second = page.getByRole('region', { name: 'Second pane' });
  await expect(app.messages(second).first()).toContainText('Welcome!');
  await page.route('**/general/messages', async (route) => {
    const history = await (await route.fetch()).text();
    await route.fulfill({ body: history.replace('Welcome!', 'Edited!') });
  });

  const shown = await app.record();
  await app.button('Reload', first).click();
  for (const pane of [first, second]) {
    await expect(app.messages(pane).first()).toContainText('Edited!');
    await expect(app.button('Reload', pane)).toBeVisible();
  }
  expect(await shown()).not.toContain('Loading the messages');
  expect(loads.latest).toHaveLength(2);
});

test('a second reload takes the place of one that is under way', async ({ app, loads }) => {
  const states = () => loads.latest.map(({ state }) => state);
  await app.start('design');
  const shown = await app.record();
  const release = loads.hold();
  await app.button('Reload').click();
  await expect.poll(states).toEqual(['answered', 'waiting']);
  await app.button('Reloading…').click();
  await expect.poll(states).toEqual(['answered', 'aborted', 'waiting']);

  release();
  await expect(app.button('Reload')).toBeVisible();
  expect(await shown()).not.toContain('Loading the messages');
});

test('another room opens while a reload is under way', async ({ app, loads }) => {
  await app.start('design');
  await app.enter('general');
  loads.hold();
  await app.button('Reload').click();
  await expect(app.button('Reloading…')).toBeVisible();
  await app.enter('design');
  await app.roundTrip('Not held up');
  await app.expectOpen({ sockets: 1, subscriptions: 1 });
});

test.describe('when the server fails', () => {
  test.use({ expectedErrors: /status (of )?503/ });

  test('a reload shows the error, and a retry brings the messages back', async ({ page, app }) => {
    await app.start('design');
    await page.route('**/design/messages', (route) => route.fulfill({ status: 503 }), { times: 1 });
    await app.button('Reload').click();
    await expect(page.getByRole('alert')).toContainText('status 503');
    await app.button('Try again').click();
    await app.roundTrip('Back again');
  });
});
