import { CASES, LIBRARIES } from './catalog.js';
import { environment } from './environment.js';
import { duration, number, table, times } from './markdown.js';
import { median } from './statistics.js';

const TABLES = { race, growth, size };

/** The Markdown for a run: Ninelives against its targets, each case in full, and the machine. */
export function report(entries, settings) {
  const rows = entries.map((entry) => ({ ...entry, median: median(entry.values) }));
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
      `### Targets\n\n${table(['case', 'ninelives', 'compared', 'must', 'aim'], targets)}`,
    );
  }
  return [...sections, `### Environment\n\n${environment(entries, settings)}`].join('\n\n');
}

const isOurs = (row) => row.library === 'ninelives';
const isFloor = (row) => row.library === 'floor';
const byMedian = (a, b) => a.median - b.median;
const spread = ({ values }) =>
  `${duration(Math.min(...values))} – ${duration(Math.max(...values))}`;
const verdict = (target, met) => `${target}: ${met ? 'met' : '**missed**'}`;

function race(spec, rows) {
  const timed = rows.filter((row) => !row.cannot).sort(byMedian);
  const ours = timed.find(isOurs);
  const floor = timed.find(isFloor);
  const peer = timed.find((row) => row !== ours && LIBRARIES[row.library]);
  const speed = (row) => peer && peer.median / row.median;
  const cost = (row) => floor && row.median / floor.median;

  function judge(target) {
    const text = target.peer
      ? `${target.peer}× the peer's speed`
      : `within ${target.floor}× of the floor`;
    if (!(target.peer ? peer : floor)) return `${text}: not run`;
    return verdict(text, target.peer ? speed(ours) >= target.peer : cost(ours) <= target.floor);
  }

  return {
    detail: table(
      ['library', 'median', 'range of rounds', "speed ÷ fastest peer's", "time ÷ floor's"],
      [
        ...timed.map((row) => [
          row.library,
          duration(row.median),
          spread(row),
          times(speed(row)),
          times(cost(row)),
        ]),
        ...rows.filter((row) => row.cannot).map((row) => [row.library, `cannot: ${row.cannot}`]),
      ],
    ),
    summary: ours && [
      duration(ours.median),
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
  const ratio = (row) => row.median / smallest(row).median;
  const meanRatio = (row) => median(row.means) / median(smallest(row).means);
  const [small, large] = spec.sizes.map(number);
  const ours = rows.findLast(isOurs);
  return {
    detail: table(
      [
        ...['library', 'how many', 'median', 'range of rounds', `time ÷ that at ${small}`],
        ...(spec.turnover ? ['mean', `mean ÷ that at ${small}`] : []),
      ],
      rows.map((row) => [
        row.library,
        number(row.size),
        duration(row.median),
        spread(row),
        times(ratio(row)),
        ...(spec.turnover ? [duration(median(row.means)), times(meanRatio(row))] : []),
      ]),
    ),
    summary: ours && [
      `${duration(ours.median)} at ${large}`,
      `${times(ratio(ours))} the time at ${small}` +
        (spec.turnover ? `; by the mean ${times(meanRatio(ours))}` : ''),
      verdict(`at most ${spec.growth}×`, ratio(ours) <= spec.growth),
    ],
  };
}

function size(spec, rows) {
  const bytes = (count) => `${number(count)} B`;
  const ours = rows.find(isOurs);
  return {
    detail: table(
      ['library', 'size'],
      rows.toSorted(byMedian).map((row) => [row.library, bytes(row.median)]),
    ),
    summary: ours && [
      bytes(ours.median),
      rows
        .filter((row) => row !== ours)
        .map((row) => `${row.library} ${bytes(row.median)}`)
        .join(', '),
      ...[spec.must, spec.aim].map((limit) =>
        verdict(`at most ${bytes(limit)}`, ours.median <= limit),
      ),
    ],
  };
}
