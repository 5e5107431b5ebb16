import { InjectionError } from '../errors.js';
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

function box({ id, kind, name, state, uncommitted }: InspectedNode): string {
  const notes = [kind, state !== 'live' && state, uncommitted && 'uncommitted'].filter(Boolean);
  const label = `"${escape(name)}<br>${escape(notes.join(', '))}"`;
  if (kind === 'lifetime' || kind === 'registry') return `n${+id}([${label}])`;
  return kind === 'component' ? `n${+id}[[${label}]]` : `n${+id}[${label}]`;
}

/** Mermaid reads markup, Markdown, maths and directives inside quotes too, so little is let through. */
const escape = (text: string) =>
  text.replace(/[^\p{L}\p{N} ,()]/gu, (character) => `#${character.codePointAt(0)};`);
