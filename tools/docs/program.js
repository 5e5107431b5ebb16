import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';

/** Each name that users can import, with its source file. */
export const entries = readdirSync('packages').flatMap((folder) => {
  const { name, exports } = JSON.parse(readFileSync(`packages/${folder}/package.json`, 'utf8'));
  const subpaths = Object.keys(exports).filter((subpath) => subpath !== './package.json');
  return subpaths.map((subpath) => {
    const stem = resolve('packages', folder, 'src', subpath);
    const source = [`${stem}/index.ts`, `${stem}.ts`].find(existsSync);
    if (!source) throw new Error(`${name} exports ${subpath}, which has no source file`);
    return { name: name + subpath.slice(1), source };
  });
});

const settings = {
  target: 'es2022',
  lib: ['es2023', 'esnext.disposable', 'dom'],
  module: 'preserve',
  moduleDetection: 'force',
  jsx: 'react-jsx',
  types: ['node', 'vite/client'],
  strict: true,
  verbatimModuleSyntax: true,
  allowImportingTsExtensions: true,
  skipLibCheck: true,
  noEmit: true,
  // Installed from a git URL, `@ninelives/core` is `ninelives/core`.
  paths: Object.fromEntries(
    entries.flatMap(({ name, source }) => [name, name.slice(1)].map((alias) => [alias, [source]])),
  ),
};

/** One program of the packages and the samples, which exist only in memory. */
export function compile(samples) {
  const { options } = ts.convertCompilerOptionsFromJson(settings, '.');
  const code = new Map(samples.map((sample) => [sample.file, sample.code]));
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => code.get(file) ?? ts.sys.readFile(file);
  host.fileExists = (file) => code.has(file) || ts.sys.fileExists(file);
  host.directoryExists = undefined;
  return ts.createProgram([...code.keys(), ...entries.map(({ source }) => source)], options, host);
}
