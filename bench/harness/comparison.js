import { CASES } from './catalog.js';
import { bytes, duration, number, percent, table } from './markdown.js';
import { median } from './statistics.js';

/** Two processes with the same code differ by this much, however steady their rounds. */
const LEAST_NOISE = 0.03;
const FEWEST_ROUNDS = 3;

/** A table of each row that was measured on a revision, beside its `twin` on the working tree. */
export function comparison(rows) {
  return table(
    ['case', 'how many', rows[0].revision.name, 'working tree', 'change', 'noise', 'verdict'],
    rows.map((then) => [then.name, then.size ? number(then.size) : '', ...cells(then, then.twin)]),
  );
}

function cells(then, now) {
  if (then.cannot) return [`cannot: ${then.cannot}`];
  const [before, after] = [then, now].map(({ values }) => Math.min(...values));
  const change = after / before - 1;
  if (CASES[then.name].table === 'size') return [bytes(before), bytes(after), percent(change)];

  const figures = [duration(before), duration(after), percent(change)];
  if (then.values.length < FEWEST_ROUNDS) return [...figures, '', `needs ${FEWEST_ROUNDS} rounds`];
  const noise = Math.max(
    LEAST_NOISE,
    median(then.values) / before - 1,
    median(now.values) / after - 1,
  );
  return [...figures, `±${Math.round(100 * noise)}%`, verdict(change, noise)];
}

function verdict(change, noise) {
  if (Math.abs(change) <= noise) return 'within noise';
  return change > 0 ? '**slower**' : 'faster';
}
