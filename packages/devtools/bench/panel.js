// What the panel costs Chromium's main thread with 2,000 live nodes. It counts CPU time, so that
// other load on the machine matters little. Usage: node packages/devtools/bench/panel.js [chromium]
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { serve } from '../test/support/serve.js';

const RUNS = 9;
/** Long enough for an update to be painted, and shorter than the poll at rest. */
const SETTLE = 900;

const browser = await chromium.launch({
  executablePath: process.argv[2] ?? process.env.CHROMIUM_PATH,
  args: ['--disable-background-networking', '--disable-gpu'],
});
const results = {};

for (const mode of ['development', 'production']) {
  const server = await serve(mode);
  const page = await browser.newPage();
  await page.goto(server.url);
  await page.evaluate(() => {
    for (let id = 0; id < 500; id++) window.chat.openRoom(id);
  });
  await page.getByText('2,002 nodes').waitFor();

  const cdp = await page.context().newCDPSession(page);
  await cdp.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busy = async () => {
    const { metrics } = await cdp.send('Performance.getMetrics');
    return metrics.find(({ name }) => name === 'TaskDuration').value * 1000;
  };
  const click = (selector) =>
    page.evaluate(
      (selector) =>
        document.querySelector('ninelives-devtools').shadowRoot.querySelector(selector).click(),
      selector,
    );
  /** Also puts off the next poll, which would otherwise fall into some of the samples. */
  const change = () => page.evaluate(() => void window.chat.openRoom(0));

  async function measure(name, step, undo) {
    const samples = [];
    for (let run = 0; run < RUNS; run++) {
      await change();
      await sleep(SETTLE);
      const before = await busy();
      await step();
      await sleep(SETTLE);
      samples.push((await busy()) - before);
      await undo?.();
    }
    (results[name] ??= {})[mode] = Math.round(samples.sort((a, b) => a - b)[RUNS >> 1]);
  }

  const toggle = () => click('[aria-expanded]');
  const selectSocket = () => click('[title^="app.socket,"]');
  await measure('update after a screen opens', change);
  await measure('select a node with 500 chains', selectSocket, selectSocket);
  await measure(
    'zoom one step',
    () => click('[aria-label="Zoom in"]'),
    () => click('.zoom :last-child'),
  );
  await page.getByRole('searchbox').focus();
  await measure(
    'filter',
    () => page.keyboard.insertText('room(32'),
    () => page.getByRole('searchbox').clear(),
  );
  await toggle();
  await measure('open the panel', toggle, toggle);

  await page.close();
  server.close();
}

console.log(`Chromium ${browser.version()}, median of ${RUNS}, in ms`);
console.table(results);
await browser.close();
