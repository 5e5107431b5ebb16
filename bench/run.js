// Runs each chosen case and library in a process of its own, round after round, and prints a report.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { CASES, LIBRARIES, oneOf, positive } from './harness/catalog.js';
import { report } from './harness/report.js';

const ONE = fileURLToPath(new URL('one.js', import.meta.url));

const { values } = parseArgs({
  options: {
    case: { type: 'string' },
    library: { type: 'string' },
    rounds: { type: 'string', default: '5' },
    time: { type: 'string', default: '300' },
    check: { type: 'boolean' },
    cpu: { type: 'boolean' },
  },
});
const rounds = values.check ? 1 : positive(values.rounds, 'rounds');
const time = positive(values.time, 'time');
const libraries = choose(Object.keys(LIBRARIES), 'library');

const entries = choose(Object.keys(CASES), 'case').flatMap((name) =>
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
if (!entries.length) throw new Error(`None of "${values.library}" takes part in "${values.case}".`);

for (let round = 1; round <= rounds; round++) {
  if (!values.check) console.error(`Round ${round} of ${rounds}`);
  // Every other round runs backwards, so that drift favours no library.
  for (const entry of round % 2 ? entries : entries.toReversed()) {
    if (round > 1 && (entry.cannot || CASES[entry.name].once)) continue;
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

function label({ name, library, size }) {
  return [name, library, size].filter(Boolean).join(' ');
}

function runOne(entry) {
  const args = [ONE, entry.name, entry.library, `--time=${time}`];
  if (entry.size) args.push(`--size=${entry.size}`);
  if (values.check) args.push('--check');
  if (values.cpu) args.push('--cpu');
  const { status, stdout } = spawnSync(process.execPath, args, {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (status !== 0) throw new Error(`${label(entry)} failed.`);
  return JSON.parse(stdout);
}
