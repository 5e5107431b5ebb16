// The tests that are run for each package. The files of one suite share a thread.
import { readdirSync } from 'node:fs';
import { onHarnessClock } from '../test/clocks.js';

const CORE = 'packages/core/test';
const REACT = 'packages/react/test';

/** These are too slow to run for each mutant, or need a process of their own. */
const LEFT_OUT = {
  core: /(inspect-package|memory|model|scale|custom-element|layers|zone)\.test/,
  react: /(model|fast-refresh\.dev|react-compiler)\.test/,
};

export const SUITES = {
  core: [
    {
      environment: 'node',
      harness: `${CORE}/harness.ts`,
      files: readdirSync(CORE)
        .filter((name) => name.endsWith('.test.ts') && !LEFT_OUT.core.test(name))
        .map((name) => `${CORE}/${name}`),
    },
  ],
  react: [
    {
      environment: 'jsdom',
      harness: `${REACT}/support/harness.tsx`,
      files: onHarnessClock.filter((file) => !LEFT_OUT.react.test(file)),
    },
    { environment: 'node', files: [`${REACT}/server.test.tsx`] },
    { environment: 'jsdom', files: [`${REACT}/testing-library.dev.test.tsx`] },
  ],
};
