import type { Box } from '../diagram/diagram.js';
import { GUTTER } from '../layout/curves.js';
import type { Size } from '../layout/geometry.js';
import { holderCount } from '../wording/annotations.js';
import { inBrackets, screensOf, segmentsOf, type Shortener } from '../wording/names.js';

// These follow the style sheet. Text is sized by its length, since the layout comes before it.
const NAME_CHARACTER = 7.3;
const SMALL_CHARACTER = 6.7;
const LINE_HEIGHT = 14;
const PADDING = { width: 16, height: 6 };
/** Room for a dep's kind, or for the mark that takes its place: `refreshing`, `12 refreshing`. */
const MARK_WIDTH = { one: 68, folded: 84 };
/** A name and a key that are longer together go on two lines. */
const MAX_LINE = { head: 30, row: 18 };
const MAX_SCREENS = 3;

/** The text of a box. */
export interface Label {
  /** The lines above the name: the React components of a lifetime, or the word "scope". */
  readonly captions: readonly string[];
  readonly name: string;
  readonly key: string;
  readonly keyBelow: boolean;
  /** How many holders it has, or `×` and how many instances. */
  readonly badge: string;
  readonly isRow: boolean;
}

/** A row leaves out what the `head` of its card says. */
export function labelOf(box: Box, head: Box, shorten: Shortener): Label {
  const { members, folded } = box;
  const [node] = members;
  const isRow = box !== head;
  const own = segmentsOf(node).at(-1)!;
  const whole = folded ?? node.group;
  const prefix = folded?.endsWith('.*') ? whole.slice(0, -1) : `${head.members[0].group}.`;
  const name = isRow ? whole.slice(prefix.length) : whole;
  const hasKey = folded === undefined && (!isRow || node.key !== undefined);
  const key = hasKey ? inBrackets(own, shorten) : '';
  const isLong = name.length + key.length > MAX_LINE[isRow ? 'row' : 'head'];
  const holders = holderCount(node) ? holderCount(node).toLocaleString('en') : '';
  return {
    captions: node.kind === 'scope' ? ['scope'] : screensIn(box),
    name,
    key,
    keyBelow: key.length > '()'.length && isLong,
    badge: folded === undefined ? holders : `×${members.length.toLocaleString('en')}`,
    isRow,
  };
}

function screensIn({ members }: Box): string[] {
  const screens = [...new Set(members.flatMap(screensOf))];
  if (screens.length <= MAX_SCREENS) return screens;
  return [...screens.slice(0, MAX_SCREENS - 1), `and ${screens.length - MAX_SCREENS + 1} more`];
}

export function sizeOf({ captions, name, key, keyBelow, badge, isRow }: Label): Size {
  const small = (text: string) => columnsOf(text) * SMALL_CHARACTER;
  // Room for two digits at least, so that a count can change without moving anything.
  const badgeWidth = badge ? 10 + Math.max(2, badge.length) * 6.5 : 0;
  const indent = isRow ? GUTTER : 0;
  const nameLine =
    columnsOf(name) * NAME_CHARACTER +
    (keyBelow ? 0 : small(key)) +
    indent +
    (isRow ? MARK_WIDTH[badge.startsWith('×') ? 'folded' : 'one'] : 0) +
    badgeWidth;
  const lines = [...captions.map(small), nameLine, ...(keyBelow ? [indent + small(key)] : [])];
  return {
    width: Math.ceil(Math.max(...lines)) + PADDING.width,
    height: lines.length * LINE_HEIGHT + PADDING.height,
  };
}

/** In a monospaced font, East Asian characters and emoji take two columns. */
function columnsOf(text: string): number {
  return text.length + (text.match(/[\u1100-\u11ff\u2600-\ud7ff\uf900-\uffef]/g)?.length ?? 0);
}
