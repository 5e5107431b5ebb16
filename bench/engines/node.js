import { setImmediate } from 'node:timers/promises';
import { measure } from 'mitata';
import { cpuMs } from '../harness/clock.js';

/** How many of the latest results are kept. A power of two. */
const KEPT = 16;
/** Long enough for a sample to include its share of minor collections. */
const SAMPLE_MS = 5;
/** Turns wrap here, a multiple of every case's cycle, and so stay small integers. */
const WRAP = 400_000_000;

export async function run({ name, spec, library, size, time, check, cpu }) {
  const adapter = await import(`../libraries/${library}.js`);
  if (adapter.cannot?.[name]) return { cannot: adapter.cannot[name] };
  const cases = await import(`../cases/${spec.file ?? name}.js`);
  const { operation, verify } =
    cases.prepare?.(adapter, { size, shared: spec.shared }) ?? cases[name](size);

  const first = operation(0);
  const repeat = first instanceof Promise ? repeatAsync : repeatSync;
  await first;

  // Every result is stored here, so the compiler can drop neither the work nor its allocations.
  const kept = new Array(KEPT).fill(null);
  let count = 1;
  async function sample(length) {
    await repeat(operation, kept, count % WRAP, length);
    count += length;
    // Work that a library puts off is paid for in the same sample.
    await setImmediate();
  }

  await sample(KEPT);
  const result = check ? {} : { value: await nanosecondsEach(sample, time, cpu) };
  if (!check && spec.turnover) result.mean = await meanOver(spec.turnover, sample, cpu);

  const latest = Array.from({ length: KEPT }, (_, index) => (count - KEPT + index) % WRAP);
  verify(
    latest.map((turn) => ({ turn, value: kept[turn & (KEPT - 1)] })),
    count,
  );
  return result;
}

async function nanosecondsEach(sample, time, cpu) {
  // Warms up, and finds how many operations fill a sample. By CPU time, which load cannot cut short.
  let length = 1;
  for (const end = cpuMs() + time; cpuMs() < end;) {
    const start = cpuMs();
    await sample(length);
    const room = SAMPLE_MS / (cpuMs() - start);
    if (room > 1) length = Math.ceil(length * Math.min(2, room));
  }
  const { p50 } = await measure(() => sample(length), {
    min_cpu_time: time * 1e6,
    // A sample is a batch already, and a forced collection would throw optimised code away.
    warmup_threshold: 0,
    gc: false,
    now: cpu ? () => cpuMs() * 1e6 : undefined,
  });
  return p50 / length;
}

/** A median of short samples leaves out the major collections that a large heap brings. */
async function meanOver(operations, sample, cpu) {
  const now = cpu ? cpuMs : () => performance.now();
  const start = now();
  for (let done = 0; done < operations; done += 1000) await sample(1000);
  return ((now() - start) * 1e6) / operations;
}

function repeatSync(operation, kept, from, length) {
  for (let turn = from; turn < from + length; turn++) kept[turn & (KEPT - 1)] = operation(turn);
}

async function repeatAsync(operation, kept, from, length) {
  for (let turn = from; turn < from + length; turn++)
    kept[turn & (KEPT - 1)] = await operation(turn);
}
