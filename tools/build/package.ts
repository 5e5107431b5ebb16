import type { Rolldown, UserConfig } from 'tsdown';
import { includeDevalue } from './devalue.ts';

function finish(declarations: string): string {
  const code = declarations
    // No declaration map is built.
    .replace(/^\/\/# sourceMappingURL=.*/m, '')
    // A member's comment is printed at the end of the line above, where editors do not look.
    .replace(/^( *)(\S.*;) (?=\/\*\*)/gm, '$1$2\n$1');
  // So that they compile in a project whose `lib` lacks the disposable types.
  return /Disposable\b|Symbol\.(dispose|asyncDispose)/.test(code)
    ? `/// <reference lib="esnext.disposable" />\n${code}`
    : code;
}

const finishDeclarations: Rolldown.Plugin = {
  name: 'finish-declarations',
  generateBundle: {
    order: 'post',
    handler(_, bundle) {
      for (const file of Object.values(bundle)) {
        if (file.type === 'chunk' && /\.d\.c?ts$/.test(file.fileName))
          file.code = finish(file.code);
      }
    },
  },
};

/** The source file of each entry, by its name in `dist`. */
export type Entries = Record<string, string>;

/** How every published package is built: ESM and CommonJS, each with types and source maps. */
export function packageBuild(entry: Entries = { index: 'src/index.ts' }): UserConfig {
  return {
    entry,
    format: ['esm', 'cjs'],
    target: 'es2022',
    platform: 'neutral',
    deps: { neverBundle: [/^node:/] },
    sourcemap: true,
    dts: { sourcemap: false },
    inputOptions: (options, format) => ({
      ...options,
      optimization: { ...options.optimization, inlineConst: { mode: 'all' } },
      plugins: [options.plugins, format === 'cjs' && includeDevalue],
    }),
    checks: { pluginTimings: false },
    outputOptions: {
      // Without this, the CommonJS build would run in sloppy mode, unlike its source.
      strict: true,
      // The CommonJS declarations come from a pass of their own, which leaves out `plugins`.
      plugins: [finishDeclarations],
    },
  };
}
