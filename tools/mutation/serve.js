// The one test file that Vitest is given. It loads a suite, and then runs whichever of its tests
// thread.js asks for, with a mutant switched on or none.
import { on } from 'node:events';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { BroadcastChannel } from 'node:worker_threads';
import { describe, inject, test, TestRunner } from 'vitest';

const { channelName, suite, staticMutant } = inject('mutation');
const { setImmediate } = globalThis; // The real one, whatever timers a test fakes.

/** What Stryker's instrumented code reads and writes. */
const stryker = (globalThis.__stryker__ = { activeMutant: staticMutant });

// A thread takes no flags on the command line.
setFlagsFromString('--expose-gc');
globalThis.gc = runInNewContext('gc');

test('serves the tests below', async ({ task }) => {
  const tests = new Map(testsIn(task.file).map((each) => [each.id, each]));
  tests.delete(task.id);
  const strays = catchStrayErrors();
  const channel = new BroadcastChannel(channelName);
  channel.postMessage({ tests: [...tests.values()].map(summarize) });

  for await (const [{ data }] of on(channel, 'message')) {
    const { id, mutant, hitLimit, isCovering } = data;
    const currentTestId = isCovering ? data.name : undefined;
    Object.assign(stryker, { activeMutant: mutant, currentTestId, hitLimit, hitCount: 0 });
    const errors = [...(await run(tests.get(id), task)), ...strays.splice(0)];
    channel.postMessage({
      failure: errors.length ? String(errors[0]) : undefined,
      hang: stryker.hitCount > hitLimit ? `It ran ${hitLimit} times in one test.` : undefined,
      coverage: isCovering ? takeCoverage() : undefined,
    });
  }
});

if (suite.harness) await import(resolve(suite.harness));
for (const file of suite.files) describe(file, async () => void (await import(resolve(file))));

function testsIn(task) {
  if (task.result?.errors) throw task.result.errors[0];
  if (task.mode === 'skip' || task.mode === 'todo') return [];
  if (task.type === 'test') return [task];
  const { beforeAll, afterAll, aroundAll, aroundEach } = TestRunner.getSuiteHooks(task);
  if ([beforeAll, afterAll, aroundAll, aroundEach].flat().length) {
    throw new Error(`${task.fullName} has a hook other than beforeEach and afterEach.`);
  }
  return task.tasks.flatMap(testsIn);
}

function suitesAround(task) {
  return task.suite ? [...suitesAround(task.suite), task.suite] : [task.file];
}

function summarize(task) {
  const file = suitesAround(task)[1].name;
  const name = suite.variant ? `${suite.variant}: ${task.fullTestName}` : task.fullTestName;
  return { id: task.id, name, file };
}

/** Runs a test with its hooks, as Vitest would, and returns its errors. `host` is the running test. */
async function run(task, host) {
  const errors = [];
  async function attempt(work) {
    try {
      await work(task.context, task.suite);
    } catch (error) {
      errors.push(error);
    }
  }
  const hooks = suitesAround(task).map(TestRunner.getSuiteHooks);
  const after = hooks.flatMap(({ afterEach }) => afterEach).reverse();
  await attempt(async (...args) => {
    for (const hook of hooks.flatMap(({ beforeEach }) => beforeEach)) {
      const cleanup = await hook(...args);
      if (typeof cleanup === 'function') after.push(cleanup);
    }
    await TestRunner.getTestFn(task)();
  });
  for (const hook of after) await attempt(hook);
  const finishers = [host, task].flatMap((each) => each.onFinished?.splice(0) ?? []);
  for (const hook of finishers.reverse()) await attempt(hook);
  await new Promise(setImmediate); // For unhandled rejections to be reported.
  return errors;
}

/** As in Vitest, an error that nothing catches is a failure, unless a test listens for it. */
function catchStrayErrors() {
  const errors = [];
  for (const event of ['uncaughtException', 'unhandledRejection']) {
    process.removeAllListeners(event).on(event, (error) => {
      if (process.listenerCount(event) === 1) errors.push(error);
    });
  }
  return errors;
}

function takeCoverage() {
  const coverage = stryker.mutantCoverage ?? { static: {}, perTest: {} };
  const taken = { ...coverage };
  Object.assign(coverage, { static: {}, perTest: {} });
  return taken;
}
