export default {
  // These are projects of their own, installed outside the workspaces.
  ignore: ['examples/**', 'tools/{install,native}-check/app/**'],
  workspaces: {
    '.': {
      entry: [
        'tools/{install,native}-check/{playwright.config,install,*.spec}.ts',
        'tools/mutation/*',
      ],
      project: ['*.{js,ts}', 'scripts/**', 'tools/**'],
      // Its config throws unless it is told which package to mutate.
      stryker: false,
      ignoreDependencies: [
        // The root package is built from the sources of the packages, which import these.
        '@dagrejs/dagre',
        'devalue',
        'dot-properties',
        'next',
        // A test resolves it by path, for compiled screens on React 18.
        'react-compiler-runtime',
        // A test imports it in a script that it runs in a process of its own.
        'zone.js',
      ],
    },
    // Its tests use core, which as a dev dependency would make a cycle of the builds.
    'packages/api': { ignoreDependencies: ['@ninelives/core'] },
    'packages/core': { entry: ['src/index.ts', 'src/inspect/index.ts'] },
    'packages/devtools': {
      entry: [
        'src/index.ts',
        'src/production.ts',
        'bench/panel.js',
        'test/support/{page,tracker}.tsx',
      ],
    },
    'packages/handover': {
      entry: [
        'src/{index,next,next-browser}.ts',
        'test/site/{browser,server}.tsx',
        'test/setups/{browser,express,fetch}.tsx',
        'test/setups/router/app/*',
      ],
      next: false,
    },
    'packages/next': { entry: ['src/index.ts', 'src/server.ts'], next: false },
    // The harness loads these by name.
    bench: { entry: ['one.js', '{browser,cases,engines,libraries}/**/*.js'] },
    // vitest.config.ts reaches them by path.
    'tools/react18': { ignoreDependencies: ['react', 'react-dom', 'react-test-renderer'] },
  },
};
