// A long run of the two model tests. MODEL_RUNS and MODEL_SEED choose its length and its programs.
import { spawnSync } from 'node:child_process';

const models = [
  { test: 'packages/core/test/model', projects: '--project node', runs: 100_000 },
  {
    test: 'packages/react/test/model',
    projects: '--project react-18 --project react-19',
    runs: 1000,
  },
];

for (const { test, projects, runs } of models) {
  const env = { ...process.env, MODEL_RUNS: process.env.MODEL_RUNS || String(runs) };
  const { status } = spawnSync(`vitest run ${projects} ${test}`, {
    shell: true,
    stdio: 'inherit',
    env,
  });
  if (status !== 0) process.exitCode = 1;
}
