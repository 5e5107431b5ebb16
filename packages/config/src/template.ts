import type { Entry } from './entry.js';
import { ConfigError, describe } from './errors.js';

/** A value as its literal text and its references, in order. */
export type Template = readonly (string | Reference)[];

/** `${key}` or `${key:fallback}`. */
export interface Reference {
  readonly key: string;
  readonly fallback?: Template;
}

/** How deep references may go, through other keys and through defaults alike. */
export const MAX_DEPTH = 64;

export function tooDeep(entry: Entry, keys: readonly string[]): ConfigError {
  const message = `The references in ${describe(entry)} go over ${MAX_DEPTH} deep.`;
  return new ConfigError('TOO_DEEP', message, keys);
}

/** Finds the references in an entry's value, in one pass. */
export function parseTemplate(entry: Entry): Template {
  const { value, escaped } = entry;
  if (!escaped) return [value];
  let at = 0;

  const sees = (char: string, offset = at) => value[offset] === char && !escaped.has(offset);
  const seesReference = () => sees('$') && sees('{', at + 1);
  const malformed = (problem: string) =>
    new ConfigError(
      'BAD_REFERENCE',
      `A reference in ${describe(entry)} ${problem}. For a literal \${, write \\\${.`,
      [entry.key],
    );

  /** Reads to the end of the value or, in a default, to the brace that closes its reference. */
  function readTemplate(depth: number): Template {
    const parts: (string | Reference)[] = [];
    let textStart = at;
    let openBraces = 0;
    while (at < value.length) {
      if (seesReference()) {
        parts.push(value.slice(textStart, at), readReference(depth + 1));
        textStart = at;
        continue;
      }
      if (sees('{')) openBraces++;
      if (sees('}') && depth > 0 && openBraces-- === 0) break;
      at++;
    }
    parts.push(value.slice(textStart, at));
    return parts;
  }

  function readReference(depth: number): Reference {
    if (depth > MAX_DEPTH) throw tooDeep(entry, [entry.key]);
    at += '${'.length;
    const keyStart = at;
    // Java writes every colon as `\:` when it saves a file, so an escaped colon ends the key too.
    for (; at < value.length && value[at] !== ':' && !sees('}'); at++) {
      if (seesReference()) throw malformed('has another reference inside its key');
    }
    const key = value.slice(keyStart, at);
    let fallback: Template | undefined;
    if (value[at] === ':') {
      at++;
      fallback = readTemplate(depth);
    }
    if (!sees('}')) throw malformed('has no closing brace');
    if (key === '') throw malformed('has no key');
    at++;
    return { key, fallback };
  }

  return readTemplate(0);
}
