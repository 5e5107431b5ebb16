import { build, transform } from 'esbuild';
import { normalizePath, type Plugin } from 'vite';

/** Does to the built packages what an app's production build would. */
export const minify: Plugin = {
  name: 'minify-packages',
  transform: (code, id) =>
    /packages\/\w+\/dist\//.test(id)
      ? transform(code, {
          minify: true,
          format: 'esm',
          sourcemap: true,
          define: { 'process.env.NODE_ENV': '"production"' },
        })
      : undefined,
};

/** Serves a package's source as one module. In Vitest, each use of an import is a call of a getter. */
export const asOneModule = (entry: string): Plugin => ({
  name: 'as-one-module',
  async load(id) {
    if (id !== normalizePath(entry)) return;
    const { outputFiles } = await build({
      entryPoints: [entry],
      bundle: true,
      external: ['@ninelives/*'],
      format: 'esm',
      platform: 'neutral',
      target: 'es2022',
      outfile: entry.replace(/ts$/, 'js'),
      sourcemap: 'external',
      write: false,
    });
    const [map, code] = outputFiles;
    return { code: code!.text, map: map!.text };
  },
});
