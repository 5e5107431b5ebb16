/*
 * Runs random programs on the core and on a naive model of its laws.
 *
 *   MODEL_RUNS=1000000 MODEL_SEED=7 npx vitest run --project node packages/core/test/model
 */
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { programs } from './model/program.js';
import { Run } from './model/run.js';
import { numRuns, seed } from './model/settings.js';

test(`${numRuns} random programs from seed ${seed} obey the laws`, { timeout: 0 }, async () => {
  const unhandled: string[] = [];
  const onUnhandled = (reason: unknown) => unhandled.push(`Unhandled rejection: ${reason}`);
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0; // The programs throw often, and stacks are slow to capture.
  process.on('unhandledRejection', onUnhandled);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const random = vi.spyOn(Math, 'random').mockReturnValue(1); // The first pause is five ticks.
  onTestFinished(() => {
    Reflect.deleteProperty(performance, 'now');
    random.mockRestore();
    Error.stackTraceLimit = stackTraceLimit;
    process.off('unhandledRejection', onUnhandled);
    vi.useRealTimers();
  });

  let played = 0;
  const obeysTheLaws = fc.asyncProperty(programs, async (program) => {
    vi.clearAllTimers();
    const run = new Run(program);
    performance.now = () => run.time;
    const faults = [...(await run.play()), ...unhandled.splice(0)];
    if (faults.length) throw new Error(faults.join('\n'));
    played++;
  });
  await fc.assert(obeysTheLaws, { numRuns, seed, includeErrorInReport: true });
  expect(played).toBe(numRuns);
});
