import { parseLines, type Pair } from 'dot-properties';
import { splitLines } from './encoding.js';
import type { Entry } from './entry.js';
import { ConfigError } from './errors.js';

const INDENT = /^[ \t\f]+/;
/** Files that were joined end to end have byte-order marks at the start of later lines too. */
const BYTE_ORDER_MARKS = /^\ufeff+/;
const NO_BREAK_SPACE = /[\u00a0\u2007\u202f]/;
const ESCAPE = /\\(?:u[\da-fA-F]{4}|.)/gs;

/** Reads .properties text as `java.util.Properties.load` does. */
export function* parseText(text: string, source: string): Iterable<Entry> {
  for (const { line, number } of logicalLines(text)) {
    const origin = `${source}, line ${number}`;
    refuseDamage(line, origin);
    const [{ key, value, range }] = parseLines(line, true) as [Required<Pair>];
    const [, , valueStart] = range;
    refuseFalsePadding(line.slice(0, valueStart + 1), origin);
    yield { key, value, origin, escaped: escapedOffsets(line.slice(valueStart)) };
  }
}

/**
 * Drops comments and blank lines, and joins continued lines. dot-properties would join them too,
 * but it departs from Java at a lone CR, at a CRLF before the value, and inside a `\uXXXX`.
 */
function* logicalLines(text: string): Iterable<{ line: string; number: number }> {
  let line = '';
  let number = 0;
  for (const [index, natural] of splitLines(text).entries()) {
    const part = natural.replace(BYTE_ORDER_MARKS, '').replace(INDENT, '');
    if (line === '') {
      if (/^(?:[#!]|$)/.test(part)) continue;
      number = index + 1;
    }
    if (isContinued(part)) {
      line += part.slice(0, -1);
    } else {
      yield { line: line + part, number };
      line = '';
    }
  }
  if (line !== '') yield { line, number };
}

function isContinued(line: string): boolean {
  let backslashes = 0;
  while (line.at(-1 - backslashes) === '\\') backslashes++;
  return backslashes % 2 === 1;
}

/** Refuses what dot-properties would read as something that the author never wrote. */
function refuseDamage(line: string, origin: string): void {
  if (line.includes('\0') || line.includes('\ufffd')) {
    throw new ConfigError(
      'BAD_ENCODING',
      `Unreadable character (${origin}): a NUL or U+FFFD means that the file is damaged or was ` +
        'decoded with the wrong encoding. Save it as UTF-8, or pass its bytes instead of its text.',
    );
  }
  for (const [escape] of line.matchAll(ESCAPE)) {
    if (escape !== '\\u') continue;
    throw new ConfigError(
      'BAD_SYNTAX',
      `Malformed escape (${origin}): \\u needs four hex digits. For a backslash, write \\\\.`,
    );
  }
}

/** Pasted from a web page, a no-break space looks like padding but would join the key or value. */
function refuseFalsePadding(lineUpToValue: string, origin: string): void {
  if (!NO_BREAK_SPACE.test(lineUpToValue)) return;
  throw new ConfigError(
    'BAD_SYNTAX',
    `No-break space before the value (${origin}). Use a plain space, or a \\u escape to keep it.`,
  );
}

/** Each escape stands for one character. A `\uXXXX` is only another spelling of that character. */
function escapedOffsets(rawValue: string): Set<number> {
  const offsets = new Set<number>();
  let dropped = 0;
  for (const { 0: escape, index } of rawValue.matchAll(ESCAPE)) {
    if (!escape.startsWith('\\u')) offsets.add(index - dropped);
    dropped += escape.length - 1;
  }
  return offsets;
}
