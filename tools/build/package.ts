import type { UserConfig } from 'tsdown';
import { shortenInternalNames } from './shorten.ts';

/** How every published package is built: ESM and CommonJS, each with types and source maps. */
export function packageBuild(entry: UserConfig['entry'] = 'src/index.ts'): UserConfig {
  return {
    entry,
    format: ['esm', 'cjs'],
    target: 'es2022',
    platform: 'neutral',
    sourcemap: true,
    dts: { sourcemap: false },
    plugins: [shortenInternalNames()],
  };
}
