import { InjectionError } from '../basics/errors.js';
import type { InspectedNode, Snapshot } from './node.js';

/** Writes a snapshot as a Mermaid flowchart, with an arrow from each holder to what it holds. */
export function toMermaid(snapshot: Snapshot): string {
  if (!Array.isArray((snapshot as Partial<Snapshot> | undefined)?.nodes)) {
    throw new InjectionError('BAD_ARGUMENT', 'expected the result of inspect(registry)');
  }
  const { nodes } = snapshot;
  const arrows = nodes.flatMap(({ id, holders }) => holders.map((from) => `n${+from} --> n${+id}`));
  return `${['flowchart LR', ...nodes.map(box), ...arrows].join('\n  ')}\n`;
}

function box(node: InspectedNode): string {
  const { id, kind, name, state, stale, evicted, refresh, exclusive = [], uncommitted } = node;
  const notes = [
    kind,
    state !== 'live' && state,
    stale && 'stale',
    evicted && 'evicted',
    refresh && (refresh.state === 'failing' ? 'refresh failing' : 'refreshing'),
    ...exclusive.map((it) => `${it.state === 'has' ? 'has' : 'waits for'} ${it.name}`),
    uncommitted && 'uncommitted',
  ].filter(Boolean);
  const label = `"${escape(name)}<br>${escape(notes.join(', '))}"`;
  if (kind === 'lifetime' || kind === 'registry') return `n${+id}([${label}])`;
  if (kind === 'scope') return `n${+id}{{${label}}}`;
  return kind === 'component' ? `n${+id}[[${label}]]` : `n${+id}[${label}]`;
}

/** Maths, icons, line breaks and its own placeholders, which Mermaid finds even in entities. */
const DECODED_SYNTAX = /\$(?=\$)|:(?=fa-)|\\(?=n)|ﬂ(?=°)|¶(?=ß)/g;
const WORD_JOINER = '\u2060';

/**
 * Mermaid reads markup, Markdown and directives inside quotes too, so little is let through. Even
 * that can start a list, a link or a `direction` statement.
 */
const SYNTAX = /[^\p{L}\p{N} ,.()]|^\P{L}|(?<=www)\.|(?<=direction) /giu;

const escape = (text: string) =>
  text
    .replace(DECODED_SYNTAX, `$&${WORD_JOINER}`)
    .replace(SYNTAX, (found) => (found === '"' ? '#quot;' : `#${found.codePointAt(0)};`));
