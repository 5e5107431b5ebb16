// Mutates the package that MUTATED names, and runs that package's own tests.
import { availableParallelism } from 'node:os';

const name = process.env.MUTATED;
if (name !== 'core' && name !== 'react') throw new Error('Set MUTATED to core or react.');

export default {
  plugins: ['./tools/mutation/runner.js'],
  testRunner: 'warm',
  // One more than there are cores, as the tests in real time mostly wait.
  concurrency: availableParallelism() + 1,
  // Stryker's time-outs go by the wall clock. The runner has its own, so these should never be met.
  timeoutMS: 3_600_000,
  dryRunTimeoutMinutes: 60,
  // What an app ships: not inspection, nor the hints and warnings of development.
  mutate: [`packages/${name}/src/**/*.ts`, '!**/{inspect,development}/**'],
  ignorePatterns: ['/bench', '/demo', '/docs', '/examples', '**/dist'],
  reporters: ['clear-text', 'progress-append-only', 'html'],
  clearTextReporter: { reportTests: false, logTests: false },
  htmlReporter: { fileName: `reports/mutation/${name}.html` },
  incremental: true,
  incrementalFile: `reports/mutation/${name}.json`,
  thresholds: { break: 90 },
};
