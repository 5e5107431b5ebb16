import { inChromium } from '../harness/chromium.js';

/** The bytes by which a page's heap grows for each of the case's `steps`, once it is warm. */
export function run({ name, spec, library, check }) {
  return inChromium({ name, spec, library }, async (take, page) => {
    const session = await page.context().newCDPSession(page);
    async function heapAfter(steps) {
      await take(steps);
      await session.send('HeapProfiler.collectGarbage');
      return (await session.send('Runtime.getHeapUsage')).usedSize;
    }
    // Compiled code is on the heap too, and takes this long to settle.
    const warm = await heapAfter(check ? 1 : spec.steps);
    if (check) return {};
    return { value: ((await heapAfter(spec.steps)) - warm) / spec.steps };
  });
}
