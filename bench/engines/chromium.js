import { inChromium } from '../harness/chromium.js';
import { median } from '../harness/statistics.js';

export function run({ name, spec, library, time, check }) {
  return inChromium({ name, spec, library }, async (sampleFor) => {
    // Longer than in Node: a cycle takes milliseconds, and the browser is busy starting for a while.
    await sampleFor(check ? 0 : 10 * time);
    return check ? {} : { value: median(await sampleFor(4 * time)) * 1e6 };
  });
}
