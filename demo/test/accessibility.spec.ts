import { AxeBuilder } from '@axe-core/playwright';
import type { Locator, Page } from '@playwright/test';
import { expect, test } from './fixtures.ts';

test.use({ permissions: ['camera'] });

async function tabTo(page: Page, target: Locator, key = 'Tab') {
  await expect(target).toBeVisible();
  for (let presses = 0; presses < 20; presses++) {
    await page.keyboard.press(key);
    if (await target.evaluate((element) => element === document.activeElement)) break;
  }
  await expect(target).toBeFocused();
  await expect(target).toHaveCSS('outline-style', 'solid');
}

test('every screen works by keyboard', async ({ page, app }) => {
  const { keyboard } = page;
  await app.start();
  await tabTo(page, app.link('Skip to content'));
  await keyboard.press('Enter');
  await keyboard.press('Tab');
  await expect(page.getByRole('log')).toBeFocused();

  await tabTo(page, app.link('design'), 'Shift+Tab');
  await keyboard.press('Enter');
  await app.expectRoom('design');
  await tabTo(page, page.getByRole('textbox'));
  await keyboard.type('No mouse\n');
  await expect(app.messages().last()).toHaveText('No mouse');
  await expect(page.getByRole('textbox')).toBeFocused();

  await tabTo(page, app.link('Split view'), 'Shift+Tab');
  await keyboard.press('Enter');
  const picker = page.getByRole('combobox').last();
  await tabTo(page, picker);
  await keyboard.press('ArrowDown');
  await app.expectRoom('design');
  await expect(picker).toBeFocused();

  await tabTo(page, app.link('Camera'), 'Shift+Tab');
  await keyboard.press('Enter');
  const cameras = page.getByRole('combobox', { name: 'Camera' });
  await tabTo(page, cameras);
  await keyboard.press('ArrowDown');
  await app.expectCamera(1);
  await expect(cameras).toBeFocused();

  await tabTo(page, app.link('Settings'), 'Shift+Tab');
  await keyboard.press('Enter');
  await tabTo(page, page.getByLabel('system'));
  await keyboard.press('ArrowRight');
  await tabTo(page, page.getByRole('button', { name: 'Save' }));
  await keyboard.press('Space');
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'light');

  await tabTo(page, app.button('Sign out'), 'Shift+Tab');
  await keyboard.press('Enter');
  await expect(page.getByLabel('Your name')).toBeFocused();
  await keyboard.type('No mouse\n');
  await expect(page.getByLabel('Display name')).toHaveValue('No mouse');
});

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 320],
] as const) {
  test.describe(`${colorScheme}, ${width} px wide`, () => {
    test.use({ colorScheme, viewport: { width, height: 720 }, expectedErrors: /status (of )?503/ });

    test('no screen has a serious axe finding or scrolls sideways', async ({
      page,
      app,
      loads,
    }) => {
      const audit = async () => {
        const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
        expect(violations.filter(({ impact }) => /serious|critical/.test(impact!))).toEqual([]);
        const overflows = (element: Element) => element.scrollWidth > element.clientWidth;
        for (const box of await page.locator('html, main, [role=log]').all()) {
          expect(await box.evaluate(overflows)).toBe(false);
        }
      };

      await app.start();
      await app.roundTrip('long'.repeat(100));
      await audit();

      const mend = loads.fail();
      await app.button('Reload').click();
      await expect(page.getByRole('alert')).toBeVisible();
      await audit();
      mend();
      await app.button('Reload').click();
      await expect(page.getByRole('alert')).toBeHidden();

      await page.route('**/design/messages', (route) => route.fulfill({ status: 503 }));
      await app.link('Split view').click();
      await page.getByRole('combobox').last().selectOption('design');
      await expect(page.getByRole('alert')).toBeVisible();
      await audit();

      await app.link('Camera').click();
      await app.expectCamera(0);
      await audit();
      await app.refuseCamera();
      await expect(page.getByRole('alert')).toBeVisible();
      await audit();

      await app.openSettings();
      await audit();

      await app.signOut();
      await app.button('Sign in').click();
      await expect(page.getByRole('alert')).toBeVisible();
      await audit();
    });
  });
}
