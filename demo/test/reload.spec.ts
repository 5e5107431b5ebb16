import { expect, test } from './fixtures.ts';

/** Between two tries of a refresh that fails. */
const LONGEST_PAUSE = 30_000;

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

test('a pane tells of a reload that it did not ask for', async ({ page, app, loads }) => {
  await app.start('general');
  const release = loads.hold();
  await app.button('Reload').click();
  await app.link('Split view').click();
  await expect(app.button('Reloading…')).toHaveCount(2);
  await page.getByRole('combobox').last().selectOption('design');
  await expect(app.button('Reloading…')).toHaveCount(1);
  release();
  await expect(app.button('Reload')).toHaveCount(2);
});

test('reloads during a reload abort nothing, and share one more request', async ({
  app,
  loads,
}) => {
  const states = () => loads.latest.map(({ state }) => state);
  await app.start('design');
  const shown = await app.record();
  const release = loads.hold();
  await app.button('Reload').click();
  await expect.poll(states).toEqual(['answered', 'waiting']);
  await app.button('Reloading…').click({ clickCount: 3 });
  await app.roundTrip('Said meanwhile');
  expect(states()).toEqual(['answered', 'waiting']);

  release();
  await expect(app.button('Reload')).toBeVisible();
  await expect.poll(states).toEqual(['answered', 'answered', 'answered']);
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

  test('a reload leaves the messages and a draft alone, and recovers by itself', async ({
    page,
    app,
    hub,
    loads,
  }) => {
    const count = (state: string) => loads.latest.filter((load) => load.state === state).length;
    await app.start('design');
    const shown = await app.record();
    const draft = page.getByRole('textbox');
    await draft.fill('Half a');
    const mend = loads.fail();
    await app.button('Reload').click();
    await expect(page.getByRole('alert')).toHaveText('Reload failed. Retrying…');

    await draft.press('End');
    await draft.pressSequentially(' thought');
    await expect.poll(() => count('failed')).toBeGreaterThanOrEqual(3);
    hub.post('design', 'Ada', 'Still live');
    await expect(app.messages()).toHaveText([/split view/, 'Still live']);
    await expect(page.getByRole('alert')).toBeVisible();
    expect(count('answered')).toBe(1);

    mend();
    await expect(page.getByRole('alert')).toBeHidden({ timeout: LONGEST_PAUSE + 20_000 });
    await expect.poll(() => count('answered')).toBe(2);
    await expect(app.messages()).toHaveText([/split view/, 'Still live']);
    await expect(draft).toHaveValue('Half a thought');
    await expect(draft).toBeFocused();
    expect(await shown()).not.toMatch(/Loading the messages|Couldn’t load/);
    expect(count('aborted')).toBe(0);
    expect(hub.opened).toEqual({ sockets: 1, subscriptions: 1 });
  });

  test('both panes tell of it, and Reload tries again with no pause', async ({
    page,
    app,
    loads,
  }) => {
    await page.clock.install();
    await app.start();
    await app.link('Split view').click();
    await expect(app.button('Reload')).toHaveCount(2);
    await app.stopClock();
    const mend = loads.fail();
    await app.button('Reload').first().click();
    await expect(page.getByRole('alert')).toHaveCount(2);

    mend();
    await app.button('Reload').last().click();
    await expect(page.getByRole('alert')).toHaveCount(0);
    await expect
      .poll(() => loads.latest.map(({ state }) => state))
      .toEqual(['answered', 'failed', 'answered']);
  });

  test('a room that was left is not tried again until the next visit', async ({
    page,
    app,
    loads,
  }) => {
    const states = () =>
      loads.latest.filter(({ room }) => room === 'design').map(({ state }) => state);
    await page.clock.install();
    await app.start('general');
    await app.enter('design');
    await app.stopClock();
    const mend = loads.fail();
    await app.button('Reload').click();
    await expect(page.getByRole('alert')).toBeVisible();
    mend();

    await app.enter('general');
    await app.roundTrip('Before the next try is due');
    await page.clock.fastForward(LONGEST_PAUSE);
    await app.roundTrip('And after');
    expect(states()).toEqual(['answered', 'failed']);

    await page.clock.resume();
    await app.enter('design');
    await expect(page.getByRole('alert')).toBeHidden();
    await expect.poll(states).toEqual(['answered', 'failed', 'answered']);
  });
});
