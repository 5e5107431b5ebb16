// Minified by esbuild in production mode, then gzipped.
const production = {
  gzip: true,
  modifyEsbuildConfig: (config) => ({
    ...config,
    format: 'esm',
    external: ['react'],
    define: { 'process.env.NODE_ENV': '"production"' },
  }),
};

export default [
  {
    name: 'Injector alone',
    import: { 'packages/api/dist/index.js': '{ Injector }' },
    limit: '350 B',
    ...production,
  },
  {
    name: 'The usual import',
    import: {
      'packages/api/dist/index.js': '{ Injector }',
      'packages/core/dist/index.js':
        '{ ComponentProvider, DependencyRegistry, newDep, lazyDep, rcDep }',
      'packages/react/dist/index.js': '{ RegistryProvider, useInjected }',
    },
    limit: '8500 B',
    ...production,
  },
];
