import { defineConfig } from 'vitest/config';
import { plain, project, screens, source } from '../../vitest.config.ts';

/** These need the built packages, or take too long to run for each mutant. */
const exclude = ['**/{*package,server-exit,memory}.test.*', '**/react/test/{model,recipes}/**'];

const suites = {
  core: [
    project('node', source, { ...plain, exclude, include: ['packages/core/test/**/*.test.ts'] }),
    project('labels', source, { ...screens, include: ['packages/react/test/inspect*.test.tsx'] }),
  ],
  react: [
    project('react-19', source, {
      ...screens,
      exclude,
      include: ['packages/react/test/*.test.tsx'],
    }),
  ],
};

export default defineConfig({
  test: {
    projects: suites[process.env.MUTATED as keyof typeof suites],
    env: { MODEL_RUNS: '200' },
  },
});
