import type { AnnotatedNode } from './annotations.js';
import { countdown } from './words.js';

export function waitsForName({ exclusive = [] }: AnnotatedNode): boolean {
  return exclusive.some(({ state }) => state === 'waits');
}

/** What can be unusual about a node. Where there is room for one mark, the earliest here is shown. */
const TESTS = {
  closing: ({ state }) => state === 'closing',
  failing: ({ refresh }) => refresh?.state === 'failing',
  refreshing: ({ refresh }) => refresh?.state === 'loading',
  stale: ({ stale }) => stale !== undefined,
  evicted: ({ evicted }) => evicted !== undefined,
  waiting: waitsForName,
  loading: (node) => node.state === 'loading' && !waitsForName(node),
  uncommitted: ({ uncommitted }) => uncommitted === true,
  pinned: ({ pinnedBy, state }) => pinnedBy !== undefined && state !== 'idle',
  idle: ({ unused }) => unused === true,
  exclusive: ({ exclusive = [] }) => exclusive.some(({ state }) => state === 'has'),
} satisfies Record<string, (node: AnnotatedNode) => boolean>;

export type Mark = keyof typeof TESTS;

const MARKS = /* @__PURE__ */ Object.keys(TESTS) as Mark[];

export function marksOf(node: AnnotatedNode): Mark[] {
  return MARKS.filter((mark) => TESTS[mark](node));
}

/** A mark, and the words for it. */
export interface Status {
  readonly mark: Mark;
  readonly text: string;
}

/** `stale`, `idle 42 s` */
export function statusesOf(node: AnnotatedNode, time: number): Status[] {
  const { expiresAt } = node;
  return marksOf(node).map((mark) => {
    const counts = mark === 'idle' && expiresAt !== undefined;
    return { mark, text: counts ? `idle ${countdown(expiresAt - time)}` : mark };
  });
}

/** For the nodes of a folded box: `2 stale`, `3 idle`. */
export function summarize(nodes: readonly AnnotatedNode[]): Status[] {
  return MARKS.flatMap((mark) => {
    const amount = nodes.filter(TESTS[mark]).length;
    return amount ? { mark, text: `${amount} ${mark}` } : [];
  });
}

export const inWords = (statuses: Status[]) => statuses.map(({ text }) => text).join(', ');
