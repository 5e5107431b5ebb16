import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { BroadcastChannel } from 'node:worker_threads';
import { createVitest } from 'vitest/node';

/** A test hangs when it takes this much longer than it does unmutated. */
const patienceFor = (ms) => 5000 + 10 * ms;

function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** A Vitest thread that loads a suite once, in serve.js, and then runs one test at a time. */
export class Thread {
  /** The mutants that have run since it started, and may have left something behind. */
  mutants = new Set();

  constructor(suite) {
    this.suite = suite;
  }

  get isRunning() {
    return this.worker !== undefined;
  }

  /** Gives the suite's `tests`, or a `failure`. A static mutant is on while the modules load. */
  async start(staticMutant) {
    await this.stop();
    const { environment, env, vite } = this.suite;
    const config = 'tools/mutation/vitest.config.ts';
    this.vitest ??= await createVitest('test', { config, environment, env, watch: false }, vite);
    const channelName = randomUUID();
    this.channel = new BroadcastChannel(channelName);
    this.vitest.provide('mutation', { channelName, suite: this.suite, staticMutant });
    this.staticMutant = staticMutant;
    this.mutants.clear();

    const spawned = once(process, 'worker');
    const specifications = await this.vitest.globTestSpecifications();
    this.ended = this.vitest.runTestSpecifications(specifications).then(errorOf, String);
    [this.worker] = await spawned;
    return this.answer(patienceFor(10_000));
  }

  /** Gives the `ms` that the test took, and its `failure` or `hang` if any. */
  run({ id, name, ms = 10_000 }, options = {}) {
    if (options.mutant) this.mutants.add(options.mutant);
    this.channel.postMessage({ id, name, ...options });
    return this.answer(patienceFor(ms));
  }

  /** Counts the time spent on the CPU and the time spent idle, but not that spent waiting for a core. */
  async answer(patience) {
    const { worker, channel } = this;
    const clock = () => cpuMs() + worker.performance.eventLoopUtilization().idle;
    const start = clock();
    let watch;
    const answer = await new Promise((resolve) => {
      channel.onmessage = ({ data }) => resolve(data);
      void this.ended.then((failure) => resolve({ failure, isOver: true }));
      watch = setInterval(() => {
        if (clock() - start < patience) return;
        resolve({ hang: `No end after ${Math.round(patience)} ms of its own.`, isOver: true });
      }, 250);
    });
    clearInterval(watch);
    const ms = clock() - start;
    if (answer.isOver) await this.stop();
    return { ...answer, ms };
  }

  async stop() {
    this.channel?.close();
    await this.worker?.terminate();
    await this.ended;
    this.worker = undefined;
  }

  async dispose() {
    await this.stop();
    await this.vitest?.close();
  }
}

function errorOf({ testModules, unhandledErrors }) {
  const errors = testModules.flatMap((module) => [
    ...module.errors(),
    ...[...module.children.allTests('failed')].flatMap((test) => test.result().errors),
  ]);
  const [error] = [...errors, ...unhandledErrors];
  return error?.cause?.message ?? error?.message ?? 'The thread ended.';
}
