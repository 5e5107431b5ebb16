// The tests that are run for each package. The files of one suite share a thread.
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { onHarnessClock } from '../test/clocks.js';

const CORE = 'packages/core/test';
const REACT = 'packages/react/test';

/** These are too slow to run for each mutant, or need a process of their own. */
const LEFT_OUT = {
  core: /(inspect-package|memory|model|scale|custom-element|layers|zone)\.test/,
  react: /(model|fast-refresh\.dev|react-compiler)\.test/,
};

const onHarness = { environment: 'jsdom', harness: `${REACT}/support/harness.tsx` };
const reactTests = (...names) => names.map((name) => `${REACT}/${name}.test.tsx`);
const ofReact18 = (name) => resolve('tools/react18/node_modules', name);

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
    { ...onHarness, files: onHarnessClock.filter((file) => !LEFT_OUT.react.test(file)) },
    { environment: 'node', files: reactTests('server') },
    { environment: 'jsdom', files: reactTests('testing-library.dev') },
    // Some of the binding runs only in production, or only on React 18. These files reach that.
    {
      ...onHarness,
      variant: 'production',
      env: { NODE_ENV: 'production' },
      vite: { oxc: { jsx: { development: false } } },
      files: reactTests('abandoned-renders', 'guards', 'request-storms', 'slow-loads'),
    },
    {
      ...onHarness,
      variant: 'React 18',
      vite: {
        resolve: { alias: { 'react-dom': ofReact18('react-dom'), react: ofReact18('react') } },
      },
      files: reactTests('hidden-screens', 'invalidation'),
    },
  ],
};
