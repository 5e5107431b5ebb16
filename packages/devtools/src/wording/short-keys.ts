// A short key is the core's spelling with parts left out. Property names go first: the keys of one
// declaration all have the same, and it is the values that tell them apart.

const MAX_LENGTH = 30;
/** How much of a long string is kept, from loosest to tightest. */
const STRING_LENGTHS = [26, 20, 14, 11, 9, 7];
/** A string that is no longer is likely a word, which a cut would spoil for little gain. */
const WORD_LENGTH = 10;
/** How much is shown of what comes before the place where two keys differ. */
const LEAD = 8;

/** A string, with its colon if it is the name of a property. */
const STRING = /"(?:[^"\\]|\\.)*":?/g;
const isName = (text: string) => text.endsWith(':');

/** `{"orgId":"acme","page":2,"projectId":"apollo"}` gives `{"acme","page":2,"apollo"}`. */
export function shorten(key: string): string {
  // A string says what it is, and a number does not. A name that is alone costs little.
  const several = (key.match(STRING) ?? []).filter(isName).length > 1;
  const brief = several ? dropNames(key, (value) => value === '"') : key;
  if (brief.length <= MAX_LENGTH) return brief;

  const values = dropNames(brief, () => several);
  let short = values;
  for (const length of STRING_LENGTHS) {
    short = values.replace(STRING, (text) =>
      isName(text) || text.length <= WORD_LENGTH + 2 ? text : cutMiddle(text, length + 2),
    );
    if (short.length <= MAX_LENGTH) break;
  }
  return cutMiddle(short, MAX_LENGTH);
}

/** @param applies - Is given the first character of a property's value. */
function dropNames(key: string, applies: (value: string) => boolean): string {
  return key.replace(STRING, (text, at: number) =>
    isName(text) && applies(key.charAt(at + text.length)) ? '' : text,
  );
}

/** Other short forms for those keys that `shorten` would make alike. These show the difference. */
export function tellApart(keys: Iterable<string>): Map<string, string> {
  const forms = new Map<string, string>();
  const clashes = findClashes(new Set(keys), shorten);
  for (const clash of clashes) {
    const start = Math.max(0, commonPrefixLength(clash) - LEAD);
    for (const key of clash) forms.set(key, excerpt(key, start));
    const remaining = findClashes(clash, (key) => forms.get(key)!);
    clashes.push(...remaining.filter(({ length }) => length < clash.length));
  }
  return forms;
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
