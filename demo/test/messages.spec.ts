import { ChatPage } from './chat-page.ts';
import { expect, test } from './fixtures.ts';

test('a message reaches another tab, under the saved name', async ({ page, context, app, hub }) => {
  await app.start();
  await app.openSettings();
  await expect(page.getByLabel('Display name')).toHaveValue('Guest');
  await page.getByLabel('Display name').fill('First tab');
  await page.getByRole('button', { name: 'Save' }).click();
  await app.enter('general');

  const other = await context.newPage();
  await other.goto('/');
  await app.expectOpen({ sockets: 2, subscriptions: 2 });
  await app.say('Anyone there?');
  await expect(new ChatPage(other, hub).messages().last()).toHaveText('Anyone there?');
  await expect(other.getByRole('log').getByRole('listitem').last()).toContainText('First tab');

  await other.close();
  await app.expectOpen({ sockets: 1, subscriptions: 1 });
});

test('markup in messages and names stays text, live and in the history', async ({
  page,
  app,
  hub,
}) => {
  const markup = '<img src="/x"><b>bold</b> &amp;';
  await app.start();
  hub.post('general', '<i>Test bot</i>', 'Hello');
  await app.roundTrip(markup);
  const expectText = async () => {
    await expect(app.messages().last()).toHaveText(markup);
    await expect(page.getByText('<i>Test bot</i>')).toBeVisible();
    await expect(page.getByRole('log').locator('img, b, i')).toHaveCount(0);
  };
  await expectText();
  await page.reload();
  await expectText();
});

test('a blank message is not sent', async ({ app }) => {
  await app.start('design');
  await app.say('   ');
  await app.roundTrip('Not blank');
  await expect(app.messages()).toHaveCount(2);
});
