/*
 * Metro, React Native's bundler, shakes no trees, so it would ship all of our development code. What
 * it does drop is a `require` in a branch that production never takes. So the `react-native` export
 * condition leads to a file that chooses between the CommonJS build and one made for production.
 * That condition also gives `import` and `require` one copy, where Metro would give each its own.
 */
import { posix } from 'node:path';
import type { Rolldown, UserConfig } from 'tsdown';
import { type Entries, packageBuild } from './package.ts';

function chooser(entry: string): string {
  const from = posix.dirname(`native/${entry}`);
  return `module.exports =
  process.env.NODE_ENV === 'production'
    ? require('./${posix.basename(entry)}.production.cjs')
    : require('${posix.relative(from, `${entry}.cjs`)}');
`;
}

const emitChoosers: Rolldown.Plugin = {
  name: 'emit-choosers',
  generateBundle(_, bundle) {
    for (const file of Object.values(bundle)) {
      if (file.type === 'chunk' && file.isEntry)
        this.emitFile({ type: 'asset', fileName: `${file.name}.cjs`, source: chooser(file.name) });
    }
  },
};

/** Goes beside `packageBuild` if there is development code, and makes `dist/native/<entry>.cjs`. */
export function nativeBuild(entries?: Entries): UserConfig {
  return {
    ...packageBuild(entries),
    format: 'cjs',
    outDir: 'dist/native',
    outExtensions: () => ({ js: '.production.cjs' }),
    dts: false,
    define: { 'process.env.NODE_ENV': '"production"' },
    plugins: [emitChoosers],
  };
}
