import type { Page } from '@playwright/test';
import { expect, test } from './fixtures.ts';

/** Stands between the page and the server, to lose frames or refuse connections. */
async function interpose(page: Page) {
  const network = { refusing: false, losing: false, attempts: 0 };
  await page.routeWebSocket('**/api/socket', (socket) => {
    network.attempts++;
    if (network.refusing) return socket.close();
    const server = socket.connectToServer();
    socket.onMessage((frame) => network.losing || server.send(frame));
  });
  return network;
}

test('after a dropped connection the room rejoins and catches up', async ({ app, hub }) => {
  await app.start('design');
  hub.dropAll();
  hub.post('design', 'Test bot', 'During the outage');
  await expect(app.messages()).toHaveText([/split view/, 'During the outage']);
  await app.roundTrip('Back online');
  expect(hub.open).toEqual({ sockets: 1, subscriptions: 1 });
  expect(hub.opened).toEqual({ sockets: 2, subscriptions: 2 });
});

test('a message that the server never got comes back as the draft', async ({ page, app, hub }) => {
  const network = await interpose(page);
  await app.start('design');
  network.losing = network.refusing = true;
  await app.say('Do not lose me');
  await expect(page.getByRole('textbox')).toHaveValue('');
  hub.dropAll();

  await expect(page.getByRole('alert')).toContainText('may not have arrived');
  await expect(page.getByRole('status')).toHaveText('Reconnecting…');
  await page.getByRole('textbox').press('Enter');
  await expect(page.getByRole('textbox')).toHaveValue('Do not lose me');

  network.losing = network.refusing = false;
  await page.getByRole('button', { name: 'Send' }).click();
  await expect(app.messages()).toHaveText([/split view/, 'Do not lose me']);
});

test('leaving during an outage stops the attempts to reconnect', async ({ page, app, hub }) => {
  await page.clock.install();
  const network = await interpose(page);
  await app.start();
  network.refusing = true;
  hub.dropAll();
  await expect.poll(() => network.attempts).toBeGreaterThan(1);
  await app.openSettings();
  // Before it renders this, React finishes unmounting the room.
  await page.getByLabel('Display name').fill('Away');

  network.refusing = false;
  await page.clock.fastForward(10_000);
  await app.enter('design');
  await app.roundTrip('On the only new socket');
  expect(hub.open).toEqual({ sockets: 1, subscriptions: 1 });
  expect(hub.opened.sockets).toBe(2);
});
