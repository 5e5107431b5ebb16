import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/** Makes a minified production bundle of `source`, whose imports resolve from `bench/`. */
export async function bundle(source, options) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: source, resolveDir: fileURLToPath(new URL('..', import.meta.url)) },
    bundle: true,
    minify: true,
    define: { 'process.env.NODE_ENV': '"production"' },
    // The root tsconfig would resolve the packages to their source.
    tsconfigRaw: {},
    metafile: true,
    write: false,
    ...options,
  });
  return { code: outputFiles[0].text, exports: Object.values(metafile.outputs)[0].exports };
}
