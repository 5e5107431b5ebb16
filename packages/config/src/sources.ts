import { decode } from './encoding.js';
import type { Entries, Entry } from './entry.js';
import { ConfigError, describe, kindOf } from './errors.js';
import { parseText } from './format.js';

/** Reads the sources in order; the last entry for a key wins. */
export function mergeSources(sources: readonly unknown[]): Entries {
  const entries = new Map<string, Entry>();
  for (const [index, source] of sources.entries()) {
    for (const entry of readSource(source, `source ${index + 1}`)) entries.set(entry.key, entry);
  }
  return entries;
}

function readSource(source: unknown, name: string): Iterable<Entry> {
  if (typeof source === 'string') return parseText(source, name);
  const kind = kindOf(source);
  if (kind === 'Uint8Array') return parseText(decode(source as Uint8Array, name), name);
  if (kind === 'Object') return readRecord(source as Record<string, unknown>, name);
  throw new ConfigError(
    'BAD_ARGUMENT',
    `Expected .properties text, a Uint8Array or a record as ${name}, but got ${kind}.`,
  );
}

function* readRecord(record: Record<string, unknown>, origin: string): Iterable<Entry> {
  for (const [key, value] of Object.entries(record)) {
    if (value === undefined || value === null) continue;
    // Whatever its type says, `import.meta.env` holds booleans too.
    if (!['string', 'boolean', 'number'].includes(typeof value)) {
      throw new ConfigError(
        'BAD_ARGUMENT',
        `Expected a string for ${describe({ key, origin })}, but got ${kindOf(value)}.`,
        [key],
      );
    }
    yield { key, value: String(value), origin };
  }
}
