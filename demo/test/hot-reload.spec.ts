import { readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { holdRequests } from './chat-page.ts';
import { expect, test } from './fixtures.ts';

test.use({ editable: true });

async function edit(root: string, file: string, from: string, to: string) {
  const path = join(root, 'src', file);
  const source = await readFile(path, 'utf8');
  expect(source).toContain(from);
  // In one step, so that Vite never sees half a file.
  await writeFile(join(root, 'edited'), source.replace(from, to));
  await rename(join(root, 'edited'), path);
}

/** Gives a check that fails if the page has been loaded again since. */
async function markPage(page: Page) {
  const origin = () => page.evaluate(() => performance.timeOrigin);
  const before = await origin();
  return async () => expect(await origin()).toBe(before);
}

test.describe('hot reload', { tag: '@development' }, () => {
  test('editing a screen keeps the socket and the subscription', async ({
    page,
    app,
    hub,
    root,
  }) => {
    await app.start();
    const expectSamePage = await markPage(page);
    await page.getByRole('textbox').fill('Half a thought');

    await edit(root, 'features/chat/room-pane.tsx', '>Send<', '>Send it<');
    await expect(page.getByRole('button', { name: 'Send it' })).toBeVisible();
    await expect(page.getByRole('textbox')).toHaveValue('Half a thought');
    await app.roundTrip('Same socket');
    expect(hub.opened).toEqual({ sockets: 1, subscriptions: 1 });
    await expectSamePage();
  });

  test('editing the wiring closes the old services once, and moves the screens', async ({
    page,
    app,
    hub,
    root,
  }) => {
    const closed: string[] = [];
    page.on('console', (message) => {
      if (message.text().startsWith('closed ')) closed.push(message.text().slice(7));
    });
    const expectMoves = async (count: number) => {
      await expect.poll(() => hub.opened).toEqual({ sockets: count + 1, subscriptions: count + 1 });
      await app.expectOpen({ sockets: 1, subscriptions: 1 });
    };
    await app.start();
    const expectSamePage = await markPage(page);

    // From here on, a service says when it closes, and how many still listen to it.
    const log = "console.log('closed', service.constructor.name, service.listeners?.size ?? 0)";
    await edit(root, 'app/provider.ts', 'service.close()', `(${log}, service.close())`);
    await expectMoves(1);

    await page.getByRole('textbox').focus();
    await edit(root, 'app/app.properties', ':Guest}', ':Rewired}');
    await expectMoves(2);
    await expect(page.getByRole('textbox')).toBeFocused();
    await app.roundTrip('On the new services');
    await expect(page.getByRole('log').getByRole('listitem').last()).toContainText('Rewired');
    // Renders that React discarded had models too, so their number is not fixed.
    expect(closed).toContain('RoomModel 0');
    expect(closed.filter((entry) => entry !== 'RoomModel 0')).toEqual([
      'RoomSubscription 0',
      'ChatSocket 0',
    ]);
    await expectSamePage();

    await app.openSettings();
    await app.expectOpen({ sockets: 0, subscriptions: 0 });
  });

  test('old services work until the new ones are ready, over several edits', async ({
    page,
    app,
    hub,
    root,
  }) => {
    await app.start();
    const release = await holdRequests(page, '**/api/rooms');
    for (const [from, to] of [
      [':Guest}', ':Skipped}'],
      [':Skipped}', ':Latest}'],
    ] as const) {
      const loading = page.waitForRequest('**/api/rooms');
      await edit(root, 'app/app.properties', from, to);
      await loading;
      await app.roundTrip(`Waiting for ${to}`);
    }
    expect(hub.opened.sockets).toBe(1);

    release();
    await expect.poll(() => hub.opened.subscriptions).toBeGreaterThan(1);
    await app.expectOpen({ sockets: 1, subscriptions: 1 });
    await app.roundTrip('Moved');
    await expect(page.getByRole('log').getByRole('listitem').last()).toContainText('Latest');
  });

  test('editing the lazy wiring reaches its mounted screen', async ({ page, app, root }) => {
    await app.start();
    await app.openSettings();
    const expectSamePage = await markPage(page);
    await edit(root, 'features/settings/settings-model.ts', "outcome: ''", "outcome: 'Edited'");
    await expect(page.getByRole('status')).toHaveText('Edited');
    await app.expectOpen({ sockets: 0, subscriptions: 0 });
    await expectSamePage();
  });

  test.describe('with a bad setting', () => {
    test.use({ expectedErrors: /room\.maxIdle|Failed to reload/ });

    test('the old services carry on until it is fixed', async ({ page, app, hub, root }) => {
      await app.start();
      const reported = page.waitForEvent('console', (message) =>
        /"room\.maxIdle".* is invalid/.test(message.text()),
      );
      await edit(root, 'app/app.properties', 'maxIdle = 2', 'maxIdle = many');
      await reported;
      await app.roundTrip('Still here');
      expect(hub.opened.sockets).toBe(1);

      await edit(root, 'app/app.properties', 'maxIdle = many', 'maxIdle = 3');
      await expect.poll(() => hub.opened.sockets).toBe(2);
      await app.expectOpen({ sockets: 1, subscriptions: 1 });
    });
  });
});
