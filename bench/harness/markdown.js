const UNITS = [
  [1e6, 'ms'],
  [1e3, 'µs'],
];

const rounded = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

export const number = (value) => value.toLocaleString('en-US');

export const bytes = (count) => `${count.toLocaleString('en-US', { maximumFractionDigits: 1 })} B`;

export const percent = (change) =>
  change.toLocaleString('en-US', { style: 'percent', signDisplay: 'exceptZero' });

export const times = (ratio) => (ratio ? `${rounded(ratio)}×` : '');

export function duration(nanoseconds) {
  const [scale, unit] = UNITS.find(([scale]) => nanoseconds >= scale) ?? [1, 'ns'];
  return `${rounded(nanoseconds / scale)} ${unit}`;
}

/** A table whose columns line up in a terminal too. A short row ends in empty cells. */
export function table(header, rows) {
  const widths = header.map((title, at) =>
    Math.max(title.length, ...rows.map((row) => row[at]?.length ?? 0)),
  );
  const line = (cells) =>
    `| ${widths.map((width, at) => (cells[at] ?? '').padEnd(width)).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}
