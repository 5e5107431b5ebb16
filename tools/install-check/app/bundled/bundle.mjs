// node bundle.mjs esbuild|Vite|webpack ENTRY FOLDER: bundles for a browser, with default resolution.
import { join } from 'node:path';
import { promisify } from 'node:util';

const [name, entry, folder] = process.argv.slice(2);

const bundlers = {
  async esbuild() {
    const { build } = await import('esbuild');
    await build({ entryPoints: [entry], bundle: true, outfile: join(folder, 'bundle.js') });
  },

  async Vite() {
    const { build } = await import('vite');
    const rolldownOptions = { input: entry, output: { entryFileNames: 'bundle.js' } };
    await build({ logLevel: 'error', build: { outDir: folder, rolldownOptions } });
  },

  async webpack() {
    const { default: webpack } = await import('webpack');
    const output = { path: folder, filename: 'bundle.js' };
    const optimization = { minimize: false };
    const stats = await promisify(webpack)({ mode: 'production', entry, output, optimization });
    if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));
  },
};

await bundlers[name]();
