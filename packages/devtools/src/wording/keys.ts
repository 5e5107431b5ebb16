// Reads the core's spelling of a key, `{"id":7,"tags":["a"]}`, and writes it for people. What is
// neither a string, an array nor an object stays as the core has it: `7`, `null`, `User#2`.

export type Key =
  | { readonly kind: 'string' | 'other'; readonly text: string }
  | { readonly kind: 'array'; readonly items: readonly Key[] }
  | { readonly kind: 'object'; readonly names: readonly string[]; readonly items: readonly Key[] };

const STRING = /^"(?:[^"\\]|\\.)*"$/s;
const DATE = /^@-?\d{1,15}$/;
const TOKEN = /"(?:[^"\\]|\\.)*"|[[\]{}(),:]/gs;
const IDENTIFIER = /^"[\p{L}_$][\p{L}\d_$]*"$/u;

/** Reads a list of keys with commas between them, such as the arguments of a hook. */
export function parseKeys(spelling: string): Key[] {
  return spelling ? split(spelling, ',').map(parse) : [];
}

function parse(text: string): Key {
  const inside = text.slice(1, -1);
  if (STRING.test(text)) return { kind: 'string', text: inside };
  if (DATE.test(text)) return { kind: 'other', text: dateOf(Number(text.slice(1))) };
  if (text.startsWith('[') && text.endsWith(']'))
    return { kind: 'array', items: parseKeys(inside) };
  if (!text.startsWith('{') || !text.endsWith('}')) return { kind: 'other', text };

  const entries = inside ? split(inside, ',').map((entry) => split(entry, ':')) : [];
  return {
    kind: 'object',
    names: entries.map(([name = '']) => (IDENTIFIER.test(name) ? name.slice(1, -1) : name)),
    items: entries.map(([, ...value]) => parse(value.join(':'))),
  };
}

/** Splits at each separator that is in no string and no brackets. */
function split(text: string, separator: ',' | ':'): string[] {
  if (!text.includes(separator)) return [text];
  const parts: string[] = [];
  let start = 0;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if ('[{('.includes(token)) depth++;
    else if (']})'.includes(token)) depth--;
    else if (token === separator && depth === 0) {
      parts.push(text.slice(start, index).trim());
      start = index + 1;
    }
  }
  return [...parts, text.slice(start).trim()];
}

const dateOf = (time: number) => new Date(time).toISOString().replace('T00:00:00.000Z', '');

/** As one would write them in code: `{ id: 7, tags: ["a"] }`. */
export function inFull(keys: readonly Key[]): string {
  return keys.map(write).join(', ');
}

function write(key: Key): string {
  switch (key.kind) {
    case 'string':
      return `"${key.text}"`;
    case 'other':
      return key.text;
    case 'array':
      return `[${inFull(key.items)}]`;
    case 'object': {
      const entries = key.items.map((item, index) => `${key.names[index]}: ${write(item)}`);
      return entries.length ? `{ ${entries.join(', ')} }` : '{}';
    }
  }
}
