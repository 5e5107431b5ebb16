// Runs each chosen case and library in a process of its own, round after round, and prints a report.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { CASES, LIBRARIES, oneOf, positive } from './harness/catalog.js';
import { report } from './harness/report.js';
import { buildRevision } from './harness/revision.js';

const { values } = parseArgs({
  options: {
    case: { type: 'string' },
    library: { type: 'string' },
    against: { type: 'string' },
    rounds: { type: 'string', default: '5' },
    time: { type: 'string', default: '300' },
    check: { type: 'boolean' },
    cpu: { type: 'boolean' },
  },
});
const rounds = values.check ? 1 : positive(values.rounds, 'rounds');
const time = positive(values.time, 'time');
const libraries = choose(Object.keys(LIBRARIES), 'library');

const current = choose(Object.keys(CASES), 'case').flatMap((name) =>
  CASES[name].libraries
    .filter((library) => libraries.includes(library))
    .flatMap((library) =>
      (CASES[name].sizes ?? [undefined]).map((size) => ({
        name,
        library,
        size,
        values: [],
        means: [],
      })),
    ),
);
if (!current.length) throw new Error(`None of "${values.library}" takes part in "${values.case}".`);
const entries = values.against === undefined ? current : await withRevision(values.against);

for (let round = 1; round <= rounds; round++) {
  if (!values.check) console.error(`Round ${round} of ${rounds}`);
  // Every other round runs backwards, so that drift favours no library.
  for (const entry of round % 2 ? entries : entries.toReversed()) {
    if (entry.cannot || (round > 1 && CASES[entry.name].once)) continue;
    const { value, mean, ...details } = runOne(entry);
    Object.assign(entry, details).values.push(value);
    if (mean) entry.means.push(mean);
    if (values.check)
      console.log(`${label(entry)}: ${entry.cannot ? `cannot, as ${entry.cannot}` : 'ok'}`);
  }
}
if (!values.check) console.log(report(entries, { rounds, time, cpu: values.cpu }));

function choose(known, option) {
  return [...new Set(values[option]?.split(',') ?? known)].map((name) =>
    oneOf(known, name, option),
  );
}

/** Follows each of Ninelives' entries with the same on a revision, so that the two run back to back. */
async function withRevision(name) {
  if (!libraries.includes('ninelives')) throw new Error('--against needs ninelives in --library.');
  const withTypes = current.some((entry) => entry.name === 'types');
  const revision = await buildRevision(name, { withTypes });
  return current.flatMap((twin) => {
    if (twin.library !== 'ninelives') return twin;
    const { needs } = CASES[twin.name];
    const cannot = needs && !revision.exports.includes(needs) && `it has no ${needs}`;
    return [twin, { ...twin, values: [], means: [], revision, twin, cannot }];
  });
}

function label({ name, library, size, revision }) {
  return [name, library, size, revision?.name].filter(Boolean).join(' ');
}

function runOne(entry) {
  const one = join(entry.revision?.bench ?? import.meta.dirname, 'one.js');
  const args = [one, entry.name, entry.library, `--time=${time}`];
  if (entry.size) args.push(`--size=${entry.size}`);
  if (values.check) args.push('--check');
  if (values.cpu) args.push('--cpu');
  const { status, stdout } = spawnSync(process.execPath, args, {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (status !== 0) throw new Error(`${label(entry)} failed.`);
  return JSON.parse(stdout);
}
