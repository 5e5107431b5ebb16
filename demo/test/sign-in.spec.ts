import { ChatPage } from './chat-page.ts';
import { expect, test } from './fixtures.ts';

test.use({ signedIn: false });

test('nothing is asked of the server until someone signs in', async ({ page, app, hub, loads }) => {
  await page.goto('/rooms/design');
  await page.getByLabel('Your name').fill('  ');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('Enter a name');
  expect([hub.opened.sockets, loads.latest]).toEqual([0, []]);

  await app.signIn(' Zoë <b>&夜 ');
  await app.roundTrip('Where the link pointed');
  await expect(page.getByRole('log').locator('bdi').last()).toHaveText('Zoë <b>&夜');
  expect(loads.latest).toEqual([{ user: 'Zoë <b>&夜', room: 'design', state: 'answered' }]);
  expect(hub.opened).toEqual({ sockets: 1, subscriptions: 1 });
});

test('a page load keeps the user signed in, or signed out', async ({ page, app }) => {
  await page.goto('/');
  await app.signIn('first');
  await page.reload();
  await app.expectRoom('general');
  await app.signOut();
  await page.reload();
  await expect(page.getByLabel('Your name')).toBeVisible();
});

for (const [what, trigger] of [
  ['a slow load', (app: ChatPage) => app.link('design').click()],
  ['a slow reload', (app: ChatPage) => app.button('Reload').click()],
] as const) {
  test(`signing out during ${what} aborts it and closes the socket at once`, async ({
    page,
    app,
    hub,
    loads,
  }) => {
    await page.clock.install();
    await page.goto('/');
    await app.signIn('first');
    await app.roundTrip('Signed in');
    loads.hold();
    await trigger(app);
    await expect.poll(() => loads.latest[1]?.state).toBe('waiting');

    // With the page's timers stopped, neither abandonAfter nor keepAlive can be what ends them.
    await app.stopClock();
    expect([loads.latest[1]!.state, hub.open.sockets]).toEqual(['waiting', 1]);
    await app.signOut();
    await app.expectOpen({ sockets: 0, subscriptions: 0 });
    await expect
      .poll(() => loads.latest.map(({ state }) => state))
      .toEqual(['answered', 'aborted']);
    expect(hub.opened.sockets).toBe(1);
  });
}

test.describe('nothing reaches the server as a user who has left', () => {
  test.use({ expectedErrors: /status (of )?503/ });

  for (const [what, isConnected] of [
    ['a reload that is failing', true],
    ['a reload that is failing, and a socket that has dropped', false],
  ] as const) {
    test(`with an idle room, and ${what}`, async ({ page, app, hub, loads, traffic }) => {
      await page.clock.install();
      await page.goto('/rooms/design');
      await app.signIn('first');
      await app.expectRoom('design');
      await app.enter('general');
      await app.roundTrip('Signed in');

      // Each next try is then waiting for its timer, and none is on its way to the server.
      await app.stopClock();
      const mend = loads.fail();
      await app.button('Reload').click();
      await expect(page.getByRole('alert')).toBeVisible();
      mend();
      if (!isConnected) {
        hub.dropAll();
        await expect(page.getByText('Reconnecting…')).toBeVisible();
      }
      const before = traffic.from('first');
      expect(before.at(-1)).toBe('GET /api/rooms/general/messages');

      await app.signOut();
      await app.expectOpen({ sockets: 0, subscriptions: 0 });
      await page.clock.fastForward('10:00');
      await page.clock.resume();
      await app.signIn('second');
      await app.roundTrip('After all that the first could have sent');
      // A subscription takes its leave as it closes.
      expect(traffic.from('first')).toEqual(isConnected ? [...before, 'leave'] : before);
      expect(hub.opened.sockets).toBe(2);
    });
  }
});

test('the next user sees nothing of the last one’s, idle rooms included', async ({
  page,
  app,
  hub,
  loads,
}) => {
  await page.goto('/settings');
  await app.signIn('first');
  await page.getByLabel('Display name').fill('Secret name');
  await page.getByLabel('dark').check();
  await app.button('Save').click();
  await app.enter('notes');
  await app.roundTrip('Secret note');
  await app.enter('general');
  await page.getByRole('textbox').fill('Secret draft');
  await expect(page.locator('[data-box][title*=notes]').first()).toContainText('idle');

  await app.signOut();
  const shown = await app.record();
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'light dark');
  await expect(page.locator('[data-box][title^="app.session,"]')).toBeVisible();
  await expect(page.locator('[data-box][title*=first]')).toHaveCount(0);

  await app.signIn('second');
  await app.expectRoom('general');
  await expect(page.getByRole('textbox')).toHaveValue('');
  await app.enter('notes');
  await app.roundTrip('A note of my own');
  expect(await shown()).toContain('A note of my own');
  expect(await shown()).not.toContain('Secret');
  expect(hub.opened.sockets).toBe(2);
  expect(hub.open).toEqual({ sockets: 1, subscriptions: 1 });

  await app.signOut();
  await app.signIn('first');
  await expect(app.messages().last()).toHaveText('Secret note');
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  expect(loads.latest.map(({ user, room }) => `${user} ${room}`)).toEqual([
    'first notes',
    'first general',
    'second general',
    'second notes',
    'first notes',
  ]);
});

test('two tabs have a user each, who share rooms but not notes', async ({
  page,
  context,
  app,
  hub,
}) => {
  const tab = await context.newPage();
  const other = new ChatPage(tab, hub);
  await Promise.all([page.goto('/rooms/notes'), tab.goto('/rooms/notes')]);
  await app.signIn('first');
  await other.signIn('second');
  await app.expectOpen({ sockets: 2, subscriptions: 2 });
  await app.roundTrip('Secret note');
  await other.roundTrip('Another note');
  await expect(tab.getByRole('log')).not.toContainText('Secret');

  await app.enter('design');
  await other.enter('design');
  await app.say('For both');
  await expect(other.messages().last()).toHaveText('For both');
});

test('preferences that were stored with no user are the guest’s', async ({ page, app }) => {
  await page.goto('/settings');
  await page.evaluate(() =>
    localStorage.setItem('ninelives-chat', '{"name":"Night shift","theme":"dark"}'),
  );
  await app.button('Continue as a guest').click();
  await expect(page.getByLabel('Display name')).toHaveValue('Night shift');
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
});

test('signing in and out works with storage blocked', async ({ page, app }) => {
  await page.addInitScript(() => {
    for (const name of ['localStorage', 'sessionStorage']) {
      Object.defineProperty(window, name, {
        get() {
          throw new Error('Blocked');
        },
      });
    }
  });
  await page.goto('/');
  await app.signIn('first');
  await app.roundTrip('Nothing is stored');
  await app.signOut();
  await app.expectOpen({ sockets: 0, subscriptions: 0 });
});
