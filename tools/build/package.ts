import type { Rolldown, UserConfig } from 'tsdown';
import { shortenInternalNames } from './shorten.ts';

/**
 * Lets declarations compile in a project whose `lib` lacks the disposable types, and drops their
 * link to a declaration map, which is not built.
 */
function finishDeclarations(): Rolldown.Plugin {
  return {
    name: 'finish-declarations',
    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        for (const file of Object.values(bundle)) {
          if (file.type !== 'chunk' || !/\.d\.c?ts$/.test(file.fileName)) continue;
          file.code = file.code.replace(/^\/\/# sourceMappingURL=.*/m, '');
          if (/Disposable\b|Symbol\.(dispose|asyncDispose)/.test(file.code)) {
            file.code = `/// <reference lib="esnext.disposable" />\n${file.code}`;
          }
        }
      },
    },
  };
}

/** How every published package is built: ESM and CommonJS, each with types and source maps. */
export function packageBuild(entry: UserConfig['entry'] = 'src/index.ts'): UserConfig {
  return {
    entry,
    format: ['esm', 'cjs'],
    target: 'es2022',
    platform: 'neutral',
    sourcemap: true,
    dts: { sourcemap: false },
    inputOptions: { optimization: { inlineConst: { mode: 'all' } } },
    plugins: [shortenInternalNames(), finishDeclarations()],
  };
}
