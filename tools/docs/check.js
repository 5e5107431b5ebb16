// Checks the repository's Markdown against its code. Run from the root: npm run check:docs
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { checkExcerpts, excerptsOf, sourcesOf } from './excerpts.js';
import { checkLinks } from './links.js';
import { lintSamples } from './lint.js';
import { readPage } from './page.js';
import { compile } from './program.js';
import { checkReference } from './reference.js';
import { checkSamples, samplesOf } from './samples.js';

const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
const files = execFileSync('git', listing, { encoding: 'utf8' }).split('\0').filter(existsSync);
// API reports are generated, and are no part of the manual.
const pages = files.filter((path) => /(?<!\.api)\.md$/.test(path)).map(readPage);
const samples = samplesOf(pages);
const excerpts = excerptsOf(pages);
const program = compile(
  samples,
  excerpts.map(({ file }) => file),
);

const faults = [
  ...checkSamples(samples, program),
  ...lintSamples([...samples, ...sourcesOf(excerpts, program)], program),
  ...checkExcerpts(excerpts, files, program),
  ...checkLinks(pages, files),
  ...checkReference(pages, program),
];

for (const fault of faults) console.error(fault);
console.log(
  `${pages.length} pages, ${samples.length} samples, ${excerpts.length} excerpts, ${faults.length} faults`,
);
process.exitCode = faults.length ? 1 : 0;
