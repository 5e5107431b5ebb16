import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';
import { build } from 'esbuild';

const checkout = join(import.meta.dirname, '../../../..');

/** Bundles the site from the built packages, with React's development build, which logs mismatches. */
export async function buildSite(react: 18 | 19) {
  const modules = join(checkout, react === 18 ? 'tools/react18' : '', 'node_modules');
  const bundle = async (file: string, platform: 'browser' | 'node') => {
    const { outputFiles } = await build({
      entryPoints: [join(import.meta.dirname, file)],
      bundle: true,
      write: false,
      platform,
      jsx: 'automatic',
      tsconfigRaw: {},
      alias: {
        react: join(modules, 'react'),
        'react-dom': join(modules, 'react-dom'),
        // In React 18, only the build for browsers has `renderToReadableStream`.
        ...(react === 19 && { 'react-dom/server.browser': 'react-dom/server' }),
      },
      define: { 'process.env.NODE_ENV': '"development"' },
    });
    return outputFiles[0]!.text;
  };

  const script = await bundle('browser.tsx', 'browser');
  const server = compileFunction(await bundle('server.tsx', 'node'), ['module', 'require']);
  // Each site has its own copy of React, as two of its renderers cannot share a context.
  return (options) => {
    const module = { exports: {} };
    server(module, createRequire(import.meta.url));
    return module.exports.startSite({ ...options, script });
  };
}
