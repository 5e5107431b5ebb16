import { join } from 'node:path';
import { expect } from '@playwright/test';
import { LIFE, test } from './fixtures.ts';
import { run } from './shell.ts';
import { ENTRIES } from './ways.ts';

const BLANK = '<!doctype html><link rel="icon" href="data:," />';

for (const bundler of ['esbuild', 'Vite', 'webpack']) {
  test(`${bundler} gives import and require one copy of each entry`, async ({ app, way, page }) => {
    const [entry, folder] = [join(app, 'bundled/app.mjs'), join(app, `by-${bundler}`)];
    await run(app, process.execPath, 'bundled/bundle.mjs', bundler, entry, folder);
    // The panel's session storage needs a page with an origin.
    await page.route('**', (route) => route.fulfill({ body: BLANK, contentType: 'text/html' }));
    await page.goto('http://app.test/');
    await page.addScriptTag({ path: join(folder, 'bundle.js'), type: 'module' });

    const oneEach = Object.fromEntries(ENTRIES.map((name) => [way.prefix + name, 1]));
    await expect.poll(() => page.evaluate('globalThis.copies')).toEqual(oneEach);
    expect(await page.evaluate('screenLife(loadMixed)')).toEqual(LIFE);
  });
}
