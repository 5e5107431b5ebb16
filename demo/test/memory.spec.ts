import type { Page } from '@playwright/test';
import { PANEL_CHUNK } from './chat-page.ts';
import { expect, test } from './fixtures.ts';

// With two idle rooms kept, each lap has a new socket, a fresh load, instant returns and an eviction.
const LAP = [
  '/rooms/design',
  '/rooms/general',
  '/split',
  '/rooms/engineering',
  '/rooms/general',
  '/rooms/engineering',
  '/split',
  '/rooms/engineering',
  '/rooms/general',
  '/settings',
];

/** Clicks from inside the page, which is quick, and waits for each screen to be complete. */
async function clickThrough(paths: string[]) {
  for (const path of paths) {
    const link = document.querySelector<HTMLElement>(`a[href="${path}"]`)!;
    await new Promise<void>((resolve) => {
      const observer = new MutationObserver(() => {
        if (!link.ariaCurrent || document.querySelector('.notice, .connection:not(.online)'))
          return;
        observer.disconnect();
        resolve();
      });
      observer.observe(document.body, { childList: true, attributes: true, subtree: true });
      link.click();
    });
  }
}

/** Collects garbage, and sizes the data that survives. Compiled code grows as V8 warms up. */
async function liveBytes(page: Page) {
  const cdp = await page.context().newCDPSession(page);
  let json = '';
  cdp.on('HeapProfiler.addHeapSnapshotChunk', ({ chunk }) => (json += chunk));
  await cdp.send('HeapProfiler.collectGarbage');
  await cdp.send('HeapProfiler.takeHeapSnapshot');
  await cdp.detach();

  const { snapshot, nodes } = JSON.parse(json);
  const { node_fields: fields, node_types: types } = snapshot.meta;
  const [type, size] = [fields.indexOf('type'), fields.indexOf('self_size')];
  let bytes = 0;
  for (let at = 0; at < nodes.length; at += fields.length) {
    if (/^(object|closure|array)$|string/.test(types[type][nodes[at + type]]))
      bytes += nodes[at + size];
  }
  return bytes;
}

test.describe('memory', { tag: '@production' }, () => {
  test('1,000 navigations leave no extra socket and a flat heap', async ({ page, app, hub }) => {
    test.setTimeout(600_000);
    const run = async (laps: number) => {
      for (let lap = 0; lap < laps; lap++) {
        await page.evaluate(clickThrough, LAP);
        await app.expectOpen({ sockets: 0, subscriptions: 0 });
      }
      return liveBytes(page);
    };
    // What the devtools panel keeps is bounded, but varies by more than this test allows.
    await page.route(PANEL_CHUNK, (route) =>
      route.fulfill({ contentType: 'text/javascript', body: 'export const Devtools = () => null' }),
    );
    await page.goto('/settings');
    await expect(app.link('general')).toBeVisible();
    await expect(page.getByLabel('Display name')).toBeVisible();

    // V8's cache of numbers as strings grows once, by 63 KB, at its first collision. Let that be now.
    await page.evaluate(() => Array.from({ length: 100_000 }, (_, i) => `${i}`).length);

    const warm = await run(10);
    const after = await run(100);
    expect(hub.opened.sockets).toBe(110);
    expect(warm).toBeGreaterThan(100_000);
    // Ten bytes a navigation, which is less than the smallest object.
    expect(after - warm).toBeLessThan(10_000);
  });
});
