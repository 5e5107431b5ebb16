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

const api = { 'packages/api/dist/index.js': '{ Injector }' };
const core = {
  'packages/core/dist/index.js':
    '{ ComponentProvider, DependencyRegistry, newDep, lazyDep, rcDep }',
};
const react = { 'packages/react/dist/index.js': '{ RegistryProvider, useInjected }' };
const handover = { 'packages/handover/dist/index.js': '{ handOver, receiveHandover }' };

// These are ceilings that catch accidents. Raise one if clear code or a fix needs more.
export default [
  { name: 'Injector alone', import: api, limit: '350 B', ...production },
  { name: 'Without React', import: { ...api, ...core }, limit: '11200 B', ...production },
  {
    name: 'The usual import',
    import: { ...api, ...core, ...react },
    limit: '18500 B',
    ...production,
  },
  { name: 'The handover, in a browser', import: handover, limit: '4300 B', ...production },
];
