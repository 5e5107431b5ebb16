import { statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';
import { bundle } from './esbuild.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];
const FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
];

/** Prepares a case of `browser/` in a page. `measure` is given the function that it returned. */
export async function inChromium({ name, spec, library }, measure) {
  const { code } = await bundle(`
    import * as library from './${spec.adapters}/${library}.js';
    import { prepare } from './browser/${name}.js';
    const prepared = prepare(library);
    globalThis.call = async (argument) => (await prepared)(argument);
  `);
  const browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
  try {
    const page = await browser.newPage();
    await page.evaluate(code);
    // A case that waits for a render would otherwise wait for ever.
    const crashed = new Promise((_, reject) => page.on('pageerror', reject));
    const call = (argument) => page.evaluate((argument) => globalThis.call(argument), argument);
    const result = await Promise.race([measure(call, page), crashed]);
    return { ...result, tool: `Chromium ${browser.version()}` };
  } finally {
    await browser.close();
  }
}

function findChromium() {
  const { CHROMIUM_PATH, PATH = '' } = process.env;
  const candidates = CHROMIUM_PATH
    ? [CHROMIUM_PATH]
    : NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  const found = candidates.find((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  if (found) return found;
  throw new Error(
    CHROMIUM_PATH
      ? `CHROMIUM_PATH is "${CHROMIUM_PATH}", which is not a file.`
      : `None of ${NAMES.join(', ')} is on PATH. Install Chromium, or set CHROMIUM_PATH.`,
  );
}
