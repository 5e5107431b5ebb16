import type { Page } from '@playwright/test';
import type { ChatPage } from './chat-page.ts';
import { expect, test } from './fixtures.ts';

test.use({ permissions: ['camera'] });

const picker = (page: Page) => page.getByRole('combobox', { name: 'Camera' });

/** Follows the tracks that the browser gives out from now on. */
async function watchTracks(page: Page) {
  const spy = await page.evaluateHandle(() => {
    const { mediaDevices } = navigator;
    const open = mediaDevices.getUserMedia.bind(mediaDevices);
    const tracks: MediaStreamTrack[] = [];
    const live = () => tracks.filter(({ readyState }) => readyState === 'live');
    const spy = { tracks, live, clashes: 0, gate: Promise.resolve(), openGate() {} };
    let pending = 0;
    mediaDevices.getUserMedia = async (constraints) => {
      if (pending++ + live().length > 0) spy.clashes++;
      const stream = await spy.gate.then(() => open(constraints)).finally(() => pending--);
      tracks.push(...stream.getTracks());
      return stream;
    };
    return spy;
  });
  return {
    /** It also expects that none was ever asked for while another was open or opening. */
    expect: (counts: { opened: number; live: number }) =>
      expect
        .poll(() =>
          spy.evaluate(({ tracks, live, clashes }) => ({
            opened: tracks.length,
            live: live().length,
            clashes,
          })),
        )
        .toEqual({ ...counts, clashes: 0 }),
    /** Keeps requests waiting, as a prompt would, until the returned function is called. */
    async hold() {
      await spy.evaluate((it) => void (it.gate = new Promise((open) => (it.openGate = open))));
      return () => spy.evaluate((it) => it.openGate());
    },
  };
}

async function leaveWhileOpening(page: Page, app: ChatPage) {
  await app.start();
  const tracks = await watchTracks(page);
  const release = await tracks.hold();
  await app.link('Camera').click();
  await expect(page.getByRole('status')).toHaveText('Opening the camera…');
  await app.openSettings();
  return { tracks, release };
}

test('one camera closes before the next opens, and the last when you leave', async ({
  page,
  app,
}) => {
  await app.start();
  const tracks = await watchTracks(page);
  await app.link('Camera').click();
  await app.expectCamera(0);
  await tracks.expect({ opened: 1, live: 1 });

  const release = await tracks.hold();
  await picker(page).selectOption({ index: 1 });
  await expect(page.getByRole('status')).toHaveText('Opening the camera…');
  await tracks.expect({ opened: 1, live: 0 });
  await release();
  await app.expectCamera(1);
  await tracks.expect({ opened: 2, live: 1 });

  await app.signOut();
  await tracks.expect({ opened: 2, live: 0 });
});

test('a quick return waits for the camera that is still opening, as the panel shows', async ({
  page,
  app,
}) => {
  await page.clock.install();
  const { tracks, release } = await leaveWhileOpening(page, app);

  await app.stopClock(); // However slow the machine, the wait does not reach BUSY.
  await app.link('Camera').click();
  await expect(page.getByRole('status')).toHaveText('Opening the camera…');
  await page.clock.runFor(500);
  await page.locator('[data-box][data-status=waiting]').press('Enter');
  await expect(
    page.getByText(/It waits for the exclusive name camera, which .+ has/),
  ).toBeVisible();

  await release();
  await app.expectCamera(0);
  await tracks.expect({ opened: 2, live: 1 });
  await page.clock.resume();
  await expect(page.locator('[data-box] .tag', { hasText: 'exclusive' })).toHaveCount(1);
  await expect(page.locator('[data-status=waiting]')).toHaveCount(0);
});

test('a return while the browser is still asking does not wait for ever', async ({ page, app }) => {
  const { tracks, release } = await leaveWhileOpening(page, app);
  await app.link('Camera').click();
  await expect(page.getByRole('alert')).toContainText('still be asking for your permission');

  await release();
  await tracks.expect({ opened: 1, live: 0 });
  await app.button('Try again').click();
  await app.expectCamera(0);
  await tracks.expect({ opened: 2, live: 1 });
});

test('a refusal is explained, and Try again works once the camera is allowed', async ({
  page,
  context,
  app,
}) => {
  await app.refuseCamera();
  await page.goto('/camera');
  await expect(page.getByRole('alert')).toContainText('Permission was refused.');
  await expect(picker(page)).toBeHidden();

  await context.grantPermissions(['camera']);
  await app.button('Try again').click();
  await app.expectCamera(0);
  await expect(picker(page).getByRole('option')).toHaveCount(2);
});

test('the picture goes when permission is taken back', async ({ page, app }) => {
  await page.goto('/camera');
  await app.expectCamera(0);
  await app.refuseCamera();
  await expect(page.getByRole('alert')).toContainText('Permission was refused.');
  await expect(page.getByLabel('Your picture')).toBeHidden();
});

test('another camera takes over from one that is unplugged', async ({ page, app }) => {
  await page.goto('/camera');
  await picker(page).selectOption({ index: 1 });
  await app.expectCamera(1);
  await page.evaluate(async () => {
    const { mediaDevices } = navigator;
    const devices = await mediaDevices.enumerateDevices();
    mediaDevices.enumerateDevices = async () => devices.filter((it) => !it.label.endsWith('_1'));
    mediaDevices.dispatchEvent(new Event('devicechange'));
  });
  await app.expectCamera(0);
  await expect(picker(page).getByRole('option')).toHaveCount(1);
});
