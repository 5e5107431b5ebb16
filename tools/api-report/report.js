// Compares each entry point's built declarations with its report in packages/*/etc.
// With --update it rewrites the reports.
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const update = process.argv.includes('--update');

const entries = readdirSync('packages').flatMap((name) => {
  const folder = resolve('packages', name);
  const { exports } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  return Object.entries(exports)
    .filter(([path]) => path !== './package.json')
    .map(([path, conditions]) => ({
      folder,
      report: name + path.slice(1).replaceAll('/', '-'),
      types: resolve(folder, conditions.import.types),
    }));
});

const configure = ({ folder, report, types }) =>
  ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: `${folder}/package.json`,
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [types],
          compilerOptions: { strict: true, target: 'es2022', module: 'preserve', types: [] },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: report,
        reportFolder: `${folder}/etc`,
        reportTempFolder: resolve('reports/api'),
        // A type that is not exported is still part of the signatures that use it.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: {
          default: { logLevel: 'error' },
          'ae-forgotten-export': { logLevel: 'none' },
          'ae-missing-release-tag': { logLevel: 'none' },
          // ESLint's declarations import a TypeScript source file.
          'ae-wrong-input-file-type': { logLevel: 'none' },
          'ae-undocumented': { logLevel: 'none' },
        },
        tsdocMessageReporting: { default: { logLevel: 'error' } },
      },
    },
  });

for (const entry of entries) {
  if (update) mkdirSync(`${entry.folder}/etc`, { recursive: true });
  const { succeeded, apiReportChanged } = Extractor.invoke(configure(entry), {
    localBuild: update,
    printApiReportDiff: !update,
    messageCallback(message) {
      message.handled = message.logLevel === 'info';
    },
  });
  const change = update ? 'updated' : 'changed. If that is meant, run "npm run update:api"';
  console.log(`${entry.report}.api.md: ${apiReportChanged ? change : 'unchanged'}`);
  if (!succeeded) process.exitCode = 1;
}
