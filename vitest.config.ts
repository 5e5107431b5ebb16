import { fileURLToPath } from 'node:url';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { onHarnessClock } from './tools/test/clocks.js';
import { asOneModule, minify } from './tools/test/plugins.ts';

const at = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export const source = {
  '@ninelives/api': at('packages/api/src/index.ts'),
  '@ninelives/core/inspect': at('packages/core/src/inspect/index.ts'),
  '@ninelives/core': at('packages/core/src/index.ts'),
  '@ninelives/react': at('packages/react/src/index.ts'),
  '@ninelives/config': at('packages/config/src/index.ts'),
  '@ninelives/devtools': at('packages/devtools/src/index.ts'),
  '@ninelives/handover/next': at('packages/handover/src/next.ts'),
  '@ninelives/handover': at('packages/handover/src/index.ts'),
  '@ninelives/testing': at('packages/testing/src/index.ts'),
};

/** The built packages, which `minify` turns into what an app would ship. */
const built = Object.fromEntries(
  Object.entries(source).map(([name, path]) => [
    name,
    path.replace(/src.(\w+)(.index)?\.ts$/, 'dist/$1.js'),
  ]),
);

const react18 = {
  'react-router': at('node_modules/react-router/dist/development/index.mjs'),
  'use-sync-external-store/shim/with-selector': at(
    'node_modules/use-sync-external-store/cjs/use-sync-external-store-with-selector.production.js',
  ),
  'react-dom': at('tools/react18/node_modules/react-dom'),
  'react-test-renderer': at('tools/react18/node_modules/react-test-renderer'),
  react: at('tools/react18/node_modules/react'),
  '@testing-library/react': at(
    'node_modules/@testing-library/react/dist/@testing-library/react.esm.js',
  ),
};

/** The tests of what React 18 lacks, such as async actions. */
const NEEDS_REACT_19 = '**/*.react19.test.tsx';

/** TanStack Router uses a CommonJS shim, whose `require` no alias reaches. */
const shimOnReact18 = {
  name: 'shim-on-react-18',
  transform: (code: string, id: string) =>
    id.includes('/use-sync-external-store/')
      ? code.replace('require("react")', `require(${JSON.stringify(react18.react)})`)
      : undefined,
};

/** Some tests play minutes of a fake clock, timer by timer, which on a busy machine takes seconds. */
const testTimeout = 60_000;

const plain = { testTimeout, include: ['packages/*/test/**/*.test.ts'] };
/** Each of these needs a process of its own, where no other file's garbage can hide a leak. */
const heap = { testTimeout, include: ['packages/core/test/**/*memory.test.ts'] };

export const screens = {
  testTimeout,
  include: ['packages/*/test/**/*.test.tsx'],
  environment: 'jsdom',
  server: {
    deps: {
      inline: [
        /@(testing-library|tanstack)\/react/,
        /with-selector\.production/,
        'zustand',
        'react-router',
      ],
    },
  },
};

/** The binding's laws on React's test renderer, with no window, as in a worker or a terminal. */
const windowless = {
  testTimeout,
  include: ['packages/react/test/{,model/}*.test.tsx'],
  exclude: ['**/{fast-refresh.dev,hydration,server,testing-library.dev}.test.tsx'],
};

/** Starting a process, jsdom and React takes longer than most files do, so they share them. */
const shared = { isolate: false, setupFiles: ['tools/test/next-file.ts'] };
/** These keep their modules too, as the clock must stay the one that React found. */
const sharedClock = { isolate: false, include: onHarnessClock };

export const project = (
  name: string,
  alias: Record<string, string>,
  test: TestProjectInlineConfiguration['test'],
) => ({ resolve: { alias }, test: { name, execArgv: ['--expose-gc'], ...test } });

const inProduction = (name: string, test: TestProjectInlineConfiguration['test']) => ({
  ...project(name, built, {
    ...test,
    exclude: ['**/*.dev.test.*', 'packages/devtools/**'],
    env: { NODE_ENV: 'production' },
  }),
  plugins: [minify],
  oxc: { jsx: { development: false } },
});

export default defineConfig({
  test: {
    // Vitest would keep a core for itself, which it hardly uses.
    maxWorkers: '100%',
    projects: [
      // `npm test`: every file once.
      { ...project('heap', source, heap), plugins: [asOneModule(source['@ninelives/core'])] },
      project('node', source, { ...plain, ...shared, exclude: heap.include }),
      project('react-19', source, { ...screens, ...sharedClock }),
      project('react-19-real-time', source, { ...screens, ...shared, exclude: onHarnessClock }),
      project('types', source, {
        include: [],
        typecheck: {
          enabled: true,
          include: ['packages/*/test/**/*.test-d.ts?(x)'],
          tsconfig: 'tsconfig.types.json',
        },
      }),

      // `npm run test:variants`. Here each file has a process, which shows that it needs no other.
      {
        ...project(
          'react-18',
          { ...source, ...react18 },
          { ...screens, exclude: [NEEDS_REACT_19] },
        ),
        plugins: [shimOnReact18],
      },
      project('react-19-windowless', source, windowless),
      project(
        'react-18-windowless',
        { ...source, ...react18 },
        { ...windowless, exclude: [...windowless.exclude, NEEDS_REACT_19] },
      ),
      inProduction('node-minified', plain),
      inProduction('react-19-minified', screens),
    ],
  },
});
