import { statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';
import { bundle } from '../harness/esbuild.js';
import { median } from '../harness/statistics.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];
const FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
];

export async function run({ name, library, time, check }) {
  const { code } = await bundle(`
    import * as library from './browser/${library}.js';
    import { prepare } from './browser/${name}.js';
    const prepared = prepare(library);
    globalThis.sample = async (ms) => (await prepared)(ms);
  `);
  const browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
  try {
    const page = await browser.newPage();
    const sampleFor = (ms) => page.evaluate((ms) => globalThis.sample(ms), ms);
    await page.evaluate(code);
    // Longer than in Node: a cycle takes milliseconds, and the browser is busy starting for a while.
    await sampleFor(check ? 0 : 10 * time);
    if (check) return {};
    return {
      value: median(await sampleFor(4 * time)) * 1e6,
      tool: `Chromium ${browser.version()}`,
    };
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
