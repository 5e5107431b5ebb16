import { expect } from '@playwright/test';
import { countOf, eventually, test } from './fixtures.js';

const THINGS = { lock: 'a Web Lock', journal: 'an OPFS writer', camera: 'a camera' };

/** Each runs in the page while a screen has the first key open, and ends with a new instance due. */
const CHANGES = {
  'a new key': (name) => app.show(name, 1),
  'a route change': (name) => app.navigate(name, 1),
  'an invalidation': (name) => app.invalidate(name),
  'a refresh': (name) => app.refresh(name).catch(() => {}),
  /** It lets go and comes back, twice, before the browser can have answered anything. */
  'a quick return': async (name) => {
    for (let returns = 0; returns < 2; returns++) {
      app.leave();
      await Promise.resolve();
      app.assertNoLeaks();
      app.show(name, 0);
    }
  },
};

const show = (page, name: string, ...keys: number[]) =>
  page.evaluate(([name, keys]) => app.show(name, ...keys), [name, keys]);
const screens = (page) => page.getByRole('paragraph');
const shownSoFar = (page) => page.evaluate(() => app.values.size);

async function open(page, name: string) {
  await show(page, name, 0);
  await expect(screens(page)).toHaveText(['ready']);
  await eventually(() => shownSoFar(page)).toBe(1);
  expect(await countOf(page, name)).toEqual({ requests: 1, open: 1, clashes: 0 });
}

async function expectReopened(page, name: string) {
  await eventually(() => shownSoFar(page)).toBeGreaterThan(1);
  await expect(screens(page)).toHaveText(['ready']);
  expect(await countOf(page, name)).toMatchObject({ open: 1, clashes: 0 });
  expect(await page.evaluate(isInUse, name)).toBe(true);
}

async function expectAllClosed(page, name: string) {
  await page.evaluate(() => app.leave());
  await eventually(() => countOf(page, name)).toMatchObject({ open: 0, clashes: 0 });
  expect(await page.evaluate(isInUse, name)).toBe(false);
  await page.evaluate(() => app.assertNoLeaks());
}

/** Asks the browser itself. */
async function isInUse(name: string) {
  if (name === 'camera') return app.latest().active;
  if (name === 'lock') return (await navigator.locks.query()).held.length > 0;
  // A file can't be moved while it has a writer.
  return app.file.move('journal.txt').then(
    () => false,
    (error) => error.name === 'NoModificationAllowedError' || Promise.reject(error),
  );
}

/** Makes every kind of change, with pauses from none to a few milliseconds, so that they overlap. */
async function storm(name: string) {
  const changes = [
    () => app.show(name, 0),
    () => app.show(name, 1),
    () => app.navigate(name, 0),
    () => app.invalidate(name),
    () => app.refresh(name),
    () => app.leave(),
  ];
  const pauses = [
    () => undefined,
    ...[0, 5, 30].map((ms) => () => new Promise((resolve) => setTimeout(resolve, ms))),
  ];
  for (const pause of pauses) {
    for (const change of changes.flatMap((first) => changes.flatMap((next) => [first, next]))) {
      void change();
      await pause();
    }
  }
  app.show(name, 1);
}

for (const [name, thing] of Object.entries(THINGS)) {
  test.describe(thing, () => {
    for (const [change, make] of Object.entries(CHANGES)) {
      test(`closes before it opens again, at ${change}`, async ({ page }) => {
        await open(page, name);
        await page.evaluate(make, name);
        await expectReopened(page, name);
        await expectAllClosed(page, name);
      });

      test.describe('without exclusive', () => {
        test.use({ variant: 'without exclusive', expectedErrors: /is locked|NoModification/ });

        test(`is asked for twice at once, at ${change}`, async ({ page }) => {
          await open(page, name);
          await page.evaluate(make, name);
          await eventually(async () => (await countOf(page, name)).clashes).toBeGreaterThan(0);
        });
      });
    }

    for (const variant of ['React 19', 'React 18', 'React 19 in production']) {
      test.describe(`on ${variant}`, () => {
        test.use({ variant });

        test('is never open twice, whichever change follows which', async ({ page }) => {
          await open(page, name);
          await page.evaluate(storm, name);
          await expectReopened(page, name);
          await expectAllClosed(page, name);
        });
      });
    }

    test('is shared by the screens that ask for one key, and moves with both', async ({ page }) => {
      for (const key of [0, 1]) {
        await show(page, name, key, key);
        await expect(screens(page)).toHaveText(['ready', 'ready']);
        expect(await countOf(page, name)).toEqual({ requests: key + 1, open: 1, clashes: 0 });
      }
      await expectAllClosed(page, name);
    });
  });
}

test('the camera that opens is the one that was asked for last', async ({ page }) => {
  await open(page, 'camera');
  await page.evaluate(() => [1, 0, 1].forEach((key) => app.show('camera', key)));
  await expectReopened(page, 'camera');
  const { deviceId } = await page.evaluate(() => app.latest().getTracks()[0].getSettings());
  const [first, second] = await page.evaluate(() => app.keys.camera);
  expect(deviceId).toBe(second);
  expect(deviceId).not.toBe(first);
});

test('each writer finds what the last one wrote', async ({ page }) => {
  await open(page, 'journal');
  await show(page, 'journal', 1);
  await expectReopened(page, 'journal');
  await expectAllClosed(page, 'journal');
  const text = await page.evaluate(async () => (await app.file.getFile()).text());
  expect(text).toBe('ann\nbob\n');
});

test('a screen that wants another camera than its neighbour gets BUSY', async ({ page }) => {
  await open(page, 'camera');
  await show(page, 'camera', 0, 1);
  await expect(screens(page)).toHaveText(['ready', 'BUSY']);
  expect(await countOf(page, 'camera')).toEqual({ requests: 1, open: 1, clashes: 0 });
  await expectAllClosed(page, 'camera');
});

test('a lock that another tab has fails at once, and retry gets it later', async ({
  page,
  context,
  server,
}) => {
  const other = await context.newPage();
  await other.goto(server.url);
  await other.waitForFunction(() => window.app);
  await open(other, 'lock');
  await show(page, 'lock', 0);
  await expect(screens(page)).toHaveText(['Error: draft is locked']);

  await expectAllClosed(other, 'lock');
  await screens(page).click();
  await expect(screens(page)).toHaveText(['ready']);
});
