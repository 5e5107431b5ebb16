import type { Entries, Entry } from './entry.js';
import { ConfigError, describe, quote } from './errors.js';
import { MAX_DEPTH, parseTemplate, tooDeep, type Reference, type Template } from './template.js';

/** The longest value, in characters, that references may build. */
const MAX_LENGTH = 2 ** 20;

interface Expansion {
  readonly text: string;
  /** The longest chain of references below it, so that the limit ignores the order of keys. */
  readonly height: number;
}

/** Replaces the references in every entry. Each is expanded once, however often it is used. */
export function interpolate(entries: Entries): Map<string, string> {
  const expanded = new Map<Entry, Expansion>();
  /** The entries being expanded, outermost first. */
  const trail: Entry[] = [];
  const keysOf = (chain: Entry[]) => chain.map(({ key }) => key);

  function expandEntry(entry: Entry, depth: number): Expansion {
    let expansion = expanded.get(entry);
    if (!expansion) {
      trail.push(entry);
      expansion = expandTemplate(parseTemplate(entry), entry, depth);
      trail.pop();
      expanded.set(entry, expansion);
    }
    return expansion;
  }

  function expandTemplate(template: Template, owner: Entry, depth: number): Expansion {
    let text = '';
    let height = 0;
    for (const part of template) {
      if (typeof part === 'string') {
        text += part;
      } else {
        const inner = expandReference(part, owner, depth + 1);
        text += inner.text;
        height = Math.max(height, inner.height + 1);
      }
      if (height > 0 && text.length > MAX_LENGTH) throw tooLarge(owner);
    }
    return { text, height };
  }

  function expandReference({ key, fallback }: Reference, owner: Entry, depth: number): Expansion {
    const target = entries.get(key);
    if (target && trail.includes(target)) {
      throw cycle(target, [...keysOf(trail.slice(trail.indexOf(target))), key]);
    }
    const knownHeight = (target && expanded.get(target)?.height) ?? 0;
    if (depth + knownHeight > MAX_DEPTH) throw tooDeep(trail[0] ?? owner, [...keysOf(trail), key]);

    if (target) return expandEntry(target, depth);
    if (fallback) return expandTemplate(fallback, owner, depth);
    throw missing(key, owner, [...keysOf(trail), key]);
  }

  return new Map(Array.from(entries, ([key, entry]) => [key, expandEntry(entry, 0).text]));
}

const chain = (keys: string[]) => keys.map(quote).join(' → ');

function missing(key: string, owner: Entry, keys: string[]): ConfigError {
  const message =
    `${describe(owner)} refers to ${quote(key)}, which no source sets: ${chain(keys)}. ` +
    'Set it, give the reference a default, or write \\${ for a literal ${.';
  return new ConfigError('MISSING_KEY', message, keys);
}

function cycle(entry: Entry, keys: string[]): ConfigError {
  return new ConfigError('CYCLE', `${describe(entry)} refers to itself: ${chain(keys)}.`, keys);
}

function tooLarge(entry: Entry): ConfigError {
  const message = `${describe(entry)} expands past 1 MB (${MAX_LENGTH} characters).`;
  return new ConfigError('TOO_LARGE', message, [entry.key]);
}
