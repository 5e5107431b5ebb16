import { expect } from '@playwright/test';
import { countOf, eventually, test } from './fixtures.js';

/** Shows two screens that use a dep, and then takes one away. */
async function share(page, name: string) {
  for (const screens of [2, 1]) {
    await page.evaluate(([name, screens]) => app.share(name, screens), [name, screens]);
    await expect(page.getByText('ready')).toHaveCount(screens);
  }
  await eventually(() => page.evaluate(() => app.values.size)).toBe(1);
}

const leave = (page) => page.evaluate(() => app.leave());

test.afterEach(({ page }) => page.evaluate(() => app.assertNoLeaks()));

test('a WebSocket opens once, and closes for good', async ({ page, server }) => {
  await share(page, 'socket');
  await page.evaluate(() => app.latest().send('hello'));
  await eventually(() => server.received).toBe('hello');
  await leave(page);
  await page.waitForFunction(() => app.latest().readyState === WebSocket.CLOSED);
  await eventually(server.count).toEqual({ opened: 1, open: 0 });
});

test.describe('while the server is down', () => {
  test.use({ expectedErrors: /No connection|WebSocket connection to .* failed/ });

  test('a screen says so, and the socket comes back by itself', async ({ page, server }) => {
    const first = await page.evaluate(() => (app.showConnection(), document.body.textContent));
    expect(first).toBe('Connecting…');
    await expect(page.getByText('Online')).toBeVisible();

    server.isDown = true;
    const failure = page.waitForEvent('console', (it) => it.text().includes('No connection'));
    server.drop();
    await failure;
    await expect(page.getByText('Reconnecting…')).toBeVisible();

    server.isDown = false;
    await expect(page.getByText('Online')).toBeVisible();
    await leave(page);
    await eventually(server.count).toEqual({ opened: 2, open: 0 });
  });

  test('a first connection fails, until retry is called', async ({ page, server }) => {
    server.isDown = true;
    await page.evaluate(() => app.showConnection());
    await expect(page.getByText('Try again')).toBeVisible();
    server.isDown = false;
    await page.getByText('Try again').click();
    await expect(page.getByText('Online')).toBeVisible();
    await leave(page);
    await eventually(server.count).toEqual({ opened: 1, open: 0 });
  });
});

test('a Worker starts once, and is terminated', async ({ page }) => {
  let started = 0;
  page.on('worker', () => started++);
  await share(page, 'worker');
  const answer = await page.evaluate(() => {
    app.latest().postMessage('hello');
    return new Promise((resolve) => (app.latest().onmessage = ({ data }) => resolve(data)));
  });
  expect(answer).toBe('hello');
  await eventually(() => page.workers().length).toBe(1);
  await leave(page);
  await eventually(() => page.workers().length).toBe(0);
  expect(started).toBe(1);
});

test('Dexie connects once, and disconnects', async ({ page }) => {
  await share(page, 'database');
  expect(await page.evaluate(() => app.latest().notes.add({ text: 'hello' }))).toBe(1);
  expect(await countOf(page, 'database')).toEqual({ requests: 1, open: 1, clashes: 0 });
  await leave(page);
  await eventually(() => countOf(page, 'database')).toEqual({ requests: 1, open: 0, clashes: 0 });
});

test('a Yjs document connects once, and is destroyed with its provider', async ({
  page,
  server,
}) => {
  await share(page, 'sharedDoc');
  await eventually(() => server.received).not.toBe('');
  await page.evaluate(() => app.latest().getText().insert(0, 'hello'));
  await eventually(() => server.received).toContain('hello');
  await leave(page);
  await eventually(server.count).toEqual({ opened: 1, open: 0 });
  expect(await page.evaluate(() => app.latest().isDestroyed)).toBe(true);
});

test('an XState actor starts once, and stops with what it has invoked', async ({ page }) => {
  await share(page, 'actor');
  await page.evaluate(() => app.latest().send({ type: 'pay' }));
  expect(await page.evaluate(() => app.latest().getSnapshot().value)).toBe('paid');
  await leave(page);
  await eventually(() => page.evaluate(() => app.payments)).toEqual(['started', 'stopped']);
});

test('a MobX store has one reaction, which stops', async ({ page }) => {
  const quoteIn = (currency: string) =>
    page.evaluate((currency) => (app.setCurrency(currency), app.latest().quote), currency);
  const reactions = () => page.evaluate(() => app.reactions());
  await share(page, 'cart');
  expect(await quoteIn('CHF')).toBe('10 CHF');
  expect(await reactions()).toBe(1);
  await leave(page);
  await eventually(reactions).toBe(0);
  expect(await quoteIn('GBP')).toBe('10 CHF');
});
