// A test runner for Stryker. Its own runner for Vitest loads jsdom, React and all the tests for each
// mutant, which takes a hundred times as long as the test that catches it. This one keeps them loaded.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { declareClassPlugin, PluginKind } from '@stryker-mutator/api/plugin';
import { DryRunStatus, MutantRunStatus, TestStatus } from '@stryker-mutator/api/test-runner';
import { LastRun } from './last-run.js';
import { Order } from './order.js';
import { SUITES } from './suites.js';
import { Thread } from './thread.js';

/** In Stryker's sandbox. One process makes the dry run, and all need what it learnt. */
const TESTS_FILE = 'mutation-tests.json';
/** A mutant that runs this often in one test is in a loop, which is quicker to stop than to wait for. */
const LEAST_HIT_LIMIT = 1_000_000;

class WarmRunner {
  threads = SUITES[process.env.MUTATED].map((suite) => new Thread(suite));

  capabilities() {
    return { reloadEnvironment: true };
  }

  async dryRun() {
    const tests = [];
    const mutantCoverage = { static: {}, perTest: {} };
    for (const [suite, thread] of this.threads.entries()) {
      const loaded = await thread.start();
      if (!loaded.tests) return { status: DryRunStatus.Error, errorMessage: problemOf(loaded) };
      for (const test of loaded.tests) {
        // The cases of a `test.each` may have one name.
        while (test.name in mutantCoverage.perTest) test.name += '′';
        const { ms, coverage, ...outcome } = await thread.run(test, { isCovering: true });
        if (problemOf(outcome)) {
          return {
            status: DryRunStatus.Error,
            errorMessage: `${test.name}: ${problemOf(outcome)}`,
          };
        }
        Object.assign(mutantCoverage.static, coverage.static);
        mutantCoverage.perTest[test.name] = coverage.perTest[test.name] ?? {};
        tests.push({ ...test, suite, ms });
      }
    }
    writeFileSync(TESTS_FILE, JSON.stringify(tests));
    return { status: DryRunStatus.Complete, tests: tests.map(asPassed), mutantCoverage };
  }

  async mutantRun({ activeMutant, testFilter, mutantActivation, hitLimit = 0 }) {
    const tests = this.testsFor(activeMutant, testFilter);
    const mutant = {
      mutant: activeMutant.id,
      staticMutant: mutantActivation === 'static' ? activeMutant.id : undefined,
      hitLimit: Math.max(hitLimit, LEAST_HIT_LIMIT),
    };
    for (const [index, test] of tests.entries()) {
      const { hang, failure } = await judge(this.threads[test.suite], test, mutant);
      if (hang) return { status: MutantRunStatus.Timeout, reason: `${test.name}: ${hang}` };
      if (failure === undefined) continue;
      this.order.noteKill(activeMutant, test);
      const killing = { killedBy: [test.name], failureMessage: failure, nrOfTests: index + 1 };
      return { status: MutantRunStatus.Killed, ...killing };
    }
    return { status: MutantRunStatus.Survived, nrOfTests: tests.length };
  }

  /** `names` are those of the tests that reach the mutant. Without them, all may. */
  testsFor(mutant, names) {
    this.tests ??= JSON.parse(readFileSync(TESTS_FILE, 'utf8'));
    this.order ??= new Order(this.tests);
    this.lastRun ??= new LastRun(process.env.MUTATED);
    const named = new Set(names);
    const reaching = this.tests.filter(({ name }) => !names || named.has(name));
    const { catchers, neighbours } = this.lastRun.catchersOf(mutant, reaching);
    const chosen = this.order.choose(mutant, this.lastRun.worthTrying(mutant, reaching));
    return [...new Set([...catchers, ...chosen, ...neighbours])];
  }

  async dispose() {
    for (const thread of this.threads) await thread.dispose();
  }
}

/**
 * Runs a test on a mutant. Chance, or what an earlier mutant left behind, could fail it too. So a
 * failure counts if it comes again after the test has passed without the mutant, or else if the
 * thread has run no other mutant.
 */
async function judge(thread, test, mutant) {
  if (!thread.isRunning || thread.staticMutant !== mutant.staticMutant) {
    const loaded = await thread.start(mutant.staticMutant);
    if (!loaded.tests && mutant.staticMutant) return loaded;
    if (!loaded.tests) throw new Error(problemOf(loaded));
  }
  const outcome = await thread.run(test, mutant);
  if (!problemOf(outcome)) return outcome;

  const passes = async () => thread.isRunning && !problemOf(await thread.run(test));
  // The first run may only clear up after the failure.
  if ((await passes()) || (await passes())) {
    const again = await thread.run(test, mutant);
    return problemOf(again) ? again : judgeAfresh(thread, test, mutant);
  }
  await thread.stop();
  return thread.mutants.size === 1 ? outcome : judge(thread, test, mutant);
}

/** React gives many a warning only once. A new thread gives it again, and so must the next. */
async function judgeAfresh(thread, test, mutant) {
  await thread.start(mutant.staticMutant);
  const outcome = problemOf(await thread.run(test)) ? {} : await thread.run(test, mutant);
  await thread.stop();
  return outcome;
}

const problemOf = ({ hang, failure }) => hang ?? failure;

function asPassed({ name, file, ms }) {
  return { id: name, name, fileName: resolve(file), timeSpentMs: ms, status: TestStatus.Success };
}

export const strykerPlugins = [declareClassPlugin(PluginKind.TestRunner, 'warm', WarmRunner)];
