import { expect, test } from './fixtures.ts';

test.use({ cameras: 0, permissions: ['camera'] });

test('with no camera, the screen says so and the chat goes on', async ({ page, app }) => {
  await page.goto('/camera');
  await expect(page.getByRole('alert')).toContainText('No camera is connected.');
  await expect(page.getByRole('combobox')).toBeHidden();
  await app.enter('general');
  await app.roundTrip('Still here');
});

test('it also says so when the browser offers none to the page', async ({ page, app }) => {
  await page.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, 'mediaDevices'));
  await page.goto('/camera');
  await expect(page.getByRole('alert')).toContainText('only over HTTPS');
  await expect(app.button('Try again')).toBeVisible();
});
