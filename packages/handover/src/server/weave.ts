/*
 * React writes a page in *bursts*: the shell, and then the boundaries that have become ready. A burst
 * is written in one go, as chunks that may end in the middle of a tag. So notices go between bursts,
 * each ahead of the HTML that was rendered since it was posted.
 */
import { MARK, TYPE } from '../format.js';
import type { Outbox } from './outbox.js';

export function elementOf(json: string | undefined): string {
  return json ? `<script type="${TYPE}" ${MARK}>${json}</script>` : '';
}

/** Adds the outbox's notices to a burst. After the first, an empty one gives them alone. */
export type Weave = (chunks: Uint8Array[]) => string;

export function createWeave(outbox: Outbox): Weave {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  let hasBegun = false;
  /** React never stops in a tag, but a stream that stands between it and this may. */
  let isInTag = false;

  function placeIn(burst: string): number | undefined {
    const wasInTag = isInTag;
    const [opened, closed] = [burst.lastIndexOf('<'), burst.lastIndexOf('>')];
    if (opened !== closed) isInTag = opened > closed;
    if (wasInTag) return isInTag ? undefined : burst.length;
    if (hasBegun) return 0;
    return burst ? placeInShell(burst) : undefined;
  }

  return (chunks) => {
    const burst = chunks.map((chunk) => decoder.decode(chunk, { stream: true })).join('');
    const at = placeIn(burst);
    if (at === undefined) return burst;
    hasBegun = true;
    return burst.slice(0, at) + elementOf(outbox.take()) + burst.slice(at);
  };
}

const START_OF_DOCUMENT = /^\s*<(!doctype|html|head)[\s>]/i;
/** The head's end, or a stretch in which that would only be text. */
const LANDMARK =
  /(<\/head>|<body[\s>])|<!--.*?-->|<(script|style|title|noscript|template)[\s>].*?<\/\2/gis;

/** A document starts with its doctype and its charset, so there the place is the end of the head. */
function placeInShell(shell: string): number {
  if (!START_OF_DOCUMENT.test(shell)) return 0;
  for (const { 1: endOfHead, index } of shell.matchAll(LANDMARK)) if (endOfHead) return index;
  return shell.lastIndexOf('>') + 1;
}
