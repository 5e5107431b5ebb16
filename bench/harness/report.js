import { CASES, LIBRARIES } from './catalog.js';
import { comparison } from './comparison.js';
import { environment } from './environment.js';
import { bytes, duration, number, table, times } from './markdown.js';

const TABLES = { race, growth, size };

/** The Markdown for a run: Ninelives in short, each case in full, and the machine. */
export function report(entries, settings) {
  // Other work on the machine only ever adds time, so the fastest round is the truest.
  const rows = entries
    .filter((entry) => !entry.revision)
    .map((entry) => ({
      ...entry,
      best: Math.min(...entry.values),
      mean: Math.min(...entry.means),
    }));
  const targets = [];
  const sections = [...new Set(rows.map((row) => row.name))].map((name) => {
    const spec = CASES[name];
    const { detail, summary } = TABLES[spec.table](
      spec,
      rows.filter((row) => row.name === name),
    );
    if (summary) targets.push([name, ...summary]);
    return `### ${name}: ${spec.title}\n\n${detail}`;
  });
  if (targets.length) {
    sections.unshift(
      `### Summary\n\n${table(['case', 'ninelives', 'compared', 'must', 'aim'], targets)}`,
    );
  }
  const past = entries.filter((entry) => entry.revision);
  if (past.length) sections.push(`### Against ${past[0].revision.name}\n\n${comparison(past)}`);
  return [...sections, `### Environment\n\n${environment(entries, settings)}`].join('\n\n');
}

const isOurs = (row) => row.library === 'ninelives';
const isFloor = (row) => row.library === 'floor';
const byBest = (a, b) => a.best - b.best;
const spread = ({ values }) =>
  `${duration(Math.min(...values))} – ${duration(Math.max(...values))}`;
const verdict = (target, met) => `${target}: ${met ? 'met' : '**missed**'}`;

function race(spec, rows) {
  const timed = rows.filter((row) => !row.cannot).sort(byBest);
  const ours = timed.find(isOurs);
  const floor = timed.find(isFloor);
  const peer = timed.find((row) => row !== ours && LIBRARIES[row.library]);
  const speed = (row) => peer && peer.best / row.best;
  const cost = (row) => floor && row.best / floor.best;

  function judge(target) {
    if (!target) return '';
    const other = target.of ? timed.find((row) => row.library === target.of) : floor;
    const text = target.of
      ? `${target.speed}× the speed of ${target.of}`
      : `within ${target.floor}× of the floor`;
    if (!other) return `${text}: not run`;
    const ratio = target.of ? other.best / ours.best : cost(ours);
    const isMet = target.of ? ratio >= target.speed : ratio <= target.floor;
    return verdict(`${text} (${times(ratio)})`, isMet);
  }

  return {
    detail: table(
      ['library', 'best round', 'range of rounds', "speed ÷ fastest peer's", "time ÷ floor's"],
      [
        ...timed.map((row) => [
          row.library,
          duration(row.best),
          spread(row),
          times(speed(row)),
          times(cost(row)),
        ]),
        ...rows.filter((row) => row.cannot).map((row) => [row.library, `cannot: ${row.cannot}`]),
      ],
    ),
    summary: ours && [
      duration(ours.best),
      [
        peer && `${times(speed(ours))} ${peer.library}'s speed`,
        floor && `${times(cost(ours))} the floor's time`,
      ]
        .filter(Boolean)
        .join(', '),
      judge(spec.must),
      judge(spec.aim),
    ],
  };
}

function growth(spec, rows) {
  const smallest = (row) => rows.find(({ library }) => library === row.library);
  const ratio = (row) => row.best / smallest(row).best;
  const meanRatio = (row) => row.mean / smallest(row).mean;
  const [small, large] = [spec.sizes[0], spec.sizes.at(-1)].map(number);
  const ours = rows.findLast(isOurs);
  const own = rows.filter(isOurs);
  const steepest = Math.max(...own.slice(1).map((row, at) => row.best / own[at].best));
  return {
    detail: table(
      [
        ...['library', 'how many', 'best round', 'range of rounds', `time ÷ that at ${small}`],
        ...(spec.turnover ? ['mean', `mean ÷ that at ${small}`] : []),
      ],
      rows.map((row) => [
        row.library,
        number(row.size),
        duration(row.best),
        spread(row),
        times(ratio(row)),
        ...(spec.turnover ? [duration(row.mean), times(meanRatio(row))] : []),
      ]),
    ),
    summary: ours && [
      `${duration(ours.best)} at ${large}`,
      `${times(ratio(ours))} the time at ${small}` +
        (spec.turnover ? `; by the mean ${times(meanRatio(ours))}` : ''),
      verdict(`at most ${spec.growth}× a step (${times(steepest)})`, steepest <= spec.growth),
    ],
  };
}

function size(spec, rows) {
  const ours = rows.find(isOurs);
  return {
    detail: table(
      ['library', 'size'],
      rows.toSorted(byBest).map((row) => [row.library, bytes(row.best)]),
    ),
    summary: ours && [
      bytes(ours.best),
      rows
        .filter((row) => row !== ours)
        .map((row) => `${row.library} ${bytes(row.best)}`)
        .join(', '),
      ...[spec.must, spec.aim].map((limit) =>
        limit ? verdict(`at most ${bytes(limit)}`, ours.best <= limit) : '',
      ),
    ],
  };
}
