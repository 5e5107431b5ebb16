import { defineConfig } from 'vitest/config';
import { project, screens, source } from '../../vitest.config.ts';

/** Stryker runs tests in threads, which take no V8 flags. */
const execArgv: string[] = [];

const suites = {
  core: project('node', source, { execArgv, include: ['tools/mutation/core.suite.ts'] }),
  react: project('react-19', source, {
    ...screens,
    execArgv,
    include: [
      'tools/mutation/react.suite.tsx',
      'packages/react/test/{server,testing-library.dev}.test.tsx',
    ],
  }),
};

export default defineConfig({
  test: { projects: [suites[process.env.MUTATED as keyof typeof suites]] },
});
