// A short key is a list of values, like the arguments of a call. The names of properties are left
// out: the keys of one declaration all have the same, and it is the values that tell them apart.
import { inFull, parseKeys, type Key } from './keys.js';

const MAX_LENGTH = 26;
/** How much of a long string is kept, from loosest to tightest. */
const STRING_LENGTHS = [Infinity, 26, 20, 14, 11, 9, 7];
/** A string that is no longer is likely a word, which a cut would spoil for little gain. */
const WORD_LENGTH = 10;
/** How much is shown of what comes before the place where two keys differ. */
const LEAD = 8;

/** Strings that need their quotes, or they would read as no value, as several, or as another type. */
const AMBIGUOUS = /^$|^\s|\s$|[,()[\]{}\\]|^(-?([\d.]+n?|Infinity)|true|false|null|undefined|NaN)$/;

/** `{"orgId":"acme","page":2,"projectId":"apollo"}` gives `acme, 2, apollo`. */
export function shorten(spelling: string): string {
  const keys = parseKeys(spelling);
  let short = '';
  for (const length of STRING_LENGTHS) {
    short = listValues(keys, length);
    if (short.length <= MAX_LENGTH) break;
  }
  return cutMiddle(short, MAX_LENGTH);
}

function listValues(keys: readonly Key[], stringLength = Infinity): string {
  function valuesOf(key: Key): string[] {
    switch (key.kind) {
      case 'string': {
        const { text } = key;
        const cut = text.length > WORD_LENGTH ? cutMiddle(text, stringLength) : text;
        return [AMBIGUOUS.test(text) ? `"${cut}"` : cut];
      }
      case 'other':
        return [key.text];
      case 'array':
        return [`[${key.items.map(valuesOf).map(asOne).join(', ')}]`];
      case 'object':
        return key.items.length ? key.items.flatMap(valuesOf) : ['{}'];
    }
  }
  return keys.flatMap(valuesOf).join(', ');
}

const asOne = (values: string[]) => (values.length > 1 ? `(${values.join(', ')})` : values[0]);

/** Other short forms for those keys that `shorten` would make alike. These show the difference. */
export function tellApart(spellings: Iterable<string>): Map<string, string> {
  const forms = new Map<string, string>();
  const all = new Set(spellings);
  const clashes = findClashes(all, shorten);
  for (const clash of clashes) {
    const texts = distinctTexts(clash);
    const start = Math.max(0, commonPrefixLength(texts) - LEAD);
    clash.forEach((spelling, index) => forms.set(spelling, excerpt(texts[index]!, start)));
    const remaining = findClashes(clash, (spelling) => forms.get(spelling)!);
    clashes.push(...remaining.filter(({ length }) => length < clash.length));
  }
  if (!forms.size) return forms;

  // Excerpts from different places may happen to read the same.
  const formOf = (spelling: string) => forms.get(spelling) ?? shorten(spelling);
  for (const clash of findClashes(all, formOf)) {
    clash.sort().forEach((spelling, at) => forms.set(spelling, `${formOf(spelling)} ~${at + 1}`));
  }
  return forms;
}

/** The values, uncut. If even those are alike, their names too. */
function distinctTexts(spellings: string[]): string[] {
  const keys = spellings.map(parseKeys);
  const values = keys.map((key) => listValues(key));
  return new Set(values).size === values.length ? values : keys.map(inFull);
}

function findClashes(keys: Iterable<string>, formOf: (key: string) => string): string[][] {
  const byForm = new Map<string, string[]>();
  for (const key of keys) {
    const form = formOf(key);
    if (!byForm.has(form)) byForm.set(form, []);
    byForm.get(form)!.push(key);
  }
  return [...byForm.values()].filter((alike) => alike.length > 1);
}

function commonPrefixLength([first = '', ...others]: string[]): number {
  let length = 0;
  while (length < first.length && others.every((key) => key[length] === first[length])) length++;
  return length;
}

function excerpt(key: string, start: number): string {
  if (key.length <= MAX_LENGTH) return key;
  const end = start + MAX_LENGTH - 2;
  return `${start > 0 ? '…' : ''}${slice(key, start, end)}${end < key.length ? '…' : ''}`;
}

function cutMiddle(text: string, length: number): string {
  if (text.length <= length) return text;
  const tail = Math.floor((length - 1) / 2);
  return `${slice(text, 0, length - 1 - tail)}…${slice(text, -tail)}`;
}

/** Leaves out the half of a surrogate pair that a cut would leave behind. */
function slice(text: string, start: number, end?: number): string {
  return text.slice(start, end).replace(/\p{Surrogate}/gu, '');
}
