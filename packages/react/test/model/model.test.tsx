// For a longer or another run: MODEL_RUNS=5000 MODEL_SEED=7 npx vitest run packages/react/test/model
import fc from 'fast-check';
import { test, vi } from 'vitest';
import { begin, finish, modes } from '../support/harness.js';
import { overtakenLoad, programs } from './programs.js';
import { World } from './world.js';

function setting(name, otherwise) {
  const value = Number(process.env[name] || otherwise);
  if (!Number.isInteger(value)) throw new Error(`${name} must be a whole number`);
  return value;
}

/** For each of four modes, on React 18 and 19, with a DOM and without. */
const numRuns = setting('MODEL_RUNS', 100);
const seed = setting('MODEL_SEED', 1);

/** Pauses are cut short at random. That is a part of each program, so that a seed gives one run. */
const chances = fc.constantFrom(0, 0.37, 0.99);

const cases = modes.map((mode) => [mode.name, mode]);

test.for(cases)('random pages keep every law %s', { timeout: 0 }, async ([, mode]) => {
  const property = fc.asyncProperty(
    programs,
    chances,
    async ({ panes, isOffline, steps }, chance) => {
      await begin(mode);
      vi.spyOn(Math, 'random').mockReturnValue(chance);
      try {
        await new World(panes, isOffline, mode).play(steps);
      } finally {
        await finish();
      }
    },
  );
  await fc.assert(property, {
    numRuns,
    examples: [[overtakenLoad, 0]],
    seed: seed + modes.indexOf(mode),
    includeErrorInReport: true,
  });
});
