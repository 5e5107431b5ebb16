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

/** The options of the tutorial's app: tsconfig.app.json in the react-ts template of create-vite 9. */
const template = {
  target: 'es2023',
  lib: ['es2023', 'dom'],
  module: 'esnext',
  moduleResolution: 'bundler',
  moduleDetection: 'force',
  jsx: 'react-jsx',
  types: ['vite/client'],
  strict: true, // The template leaves this to the default.
  allowArbitraryExtensions: true,
  allowImportingTsExtensions: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noFallthroughCasesInSwitch: true,
  skipLibCheck: true,
  noEmit: true,
};

const settings = {
  ...template,
  // The built packages refer to this library, but here their source is used.
  lib: [...template.lib, 'esnext.disposable'],
  // For the samples that run on a server. samples.js keeps the others from using them.
  types: [...template.types, 'node'],
  // Installed from a git URL, `@ninelives/core` is `ninelives/core`.
  paths: Object.fromEntries(
    entries.flatMap(({ name, source }) => [name, name.slice(1)].map((alias) => [alias, [source]])),
  ),
};

/** One program of the packages, the excerpted files, and the samples, which exist only in memory. */
export function compile(samples, excerpted) {
  const { options } = ts.convertCompilerOptionsFromJson(settings, '.');
  const code = new Map(samples.map((sample) => [sample.file, sample.code]));
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => code.get(file) ?? ts.sys.readFile(file);
  host.fileExists = (file) => code.has(file) || ts.sys.fileExists(file);
  host.directoryExists = undefined;
  const roots = [...code.keys(), ...excerpted, ...entries.map(({ source }) => source)];
  return ts.createProgram(roots, options, host);
}

/** What the compiler says of a file, with lines counted from 0. */
export function faultsIn(source, program) {
  return [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
  ].map((diagnostic) => ({
    offset: source.getLineAndCharacterOfPosition(diagnostic.start ?? 0).line,
    message: messageOf(diagnostic),
  }));
}

export const messageOf = ({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n');
