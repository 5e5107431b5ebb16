import { setImmediate } from 'node:timers/promises';
import { cpuMs } from '../harness/clock.js';
import { median } from '../harness/statistics.js';

const FEWEST_SAMPLES = 5;

/** For a case whose one operation takes `size` steps, and needs a set-up that is not timed. */
export async function run({ name, spec, size, time, check, cpu }) {
  const cases = await import(`../cases/${spec.file}.js`);
  const now = cpu ? cpuMs : () => performance.now();

  async function sample() {
    const { operation, verify } = cases[name](size);
    await setImmediate();
    const start = now();
    operation();
    const spent = now() - start;
    verify();
    return (spent * 1e6) / size;
  }

  async function sampleFor(ms) {
    const samples = [];
    const end = performance.now() + ms;
    while (samples.length < FEWEST_SAMPLES || performance.now() < end) samples.push(await sample());
    return samples;
  }

  await sample();
  if (check) return {};
  await sampleFor(time); // To warm up.
  return { value: median(await sampleFor(time)) };
}
