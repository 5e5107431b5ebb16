import type { NodeInfo } from '@ninelives/core/inspect';
import { inFull, parseKeys } from './keys.js';

/** A name, and what follows it in brackets as the core spells it: a key, or a hook's arguments. */
export interface Segment {
  readonly name: string;
  readonly keys?: string;
}

/** Gives the short form of the keys that follow a name. */
export type Shortener = (keys: string, name: string) => string;

/**
 * `room("a").repo` gives `room("a")` and `.repo`. Names and keys may contain any character, so the
 * keys are found as what the node's `name` has and its `group` lacks.
 */
export function segmentsOf({ name, group, key }: Pick<NodeInfo, 'name' | 'group' | 'key'>) {
  const rest = key === undefined ? name : name.slice(0, -`(${key})`.length);
  if (rest.length <= group.length) return [{ name: rest, keys: key }] as Segment[];

  let start = 0;
  while (rest[start] === group[start]) start++;
  const end = start + rest.length - group.length;
  const keys = rest.slice(start + 1, end - 1);
  const segments: Segment[] = [{ name: rest.slice(0, start), keys }];
  if (end < rest.length) segments.push({ name: rest.slice(end), keys: key });
  return segments;
}

/** `(a, 1)`, or nothing for a name that has no brackets. */
export function inBrackets({ name, keys }: Segment, shorten: Shortener): string {
  return keys === undefined ? '' : `(${shorten(keys, name)})`;
}

/** The React components that hold a lifetime, each as `<RoomPane>`. */
export function screensOf({ reactComponent }: Pick<NodeInfo, 'reactComponent'>): string[] {
  return reactComponent?.split(', ').map((name) => `<${name}>`) ?? [];
}

/** What goes before a name. A scope often has the name and the key of a component. */
export function prefixOf(node: NodeInfo): string {
  const words = node.kind === 'scope' ? ['scope'] : screensOf(node);
  return words.map((word) => `${word} `).join('');
}

/** `<RoomPane> chat.room("a")` or `room({ id: "general", org: "acme" }).repo` */
export function fullName(node: NodeInfo): string {
  return prefixOf(node) + nameWith(node, (keys) => inFull(parseKeys(keys)));
}

/** The name alone, with its keys in the given form: `room(general, acme).repo`. */
export function nameWith(node: NodeInfo, shorten: Shortener): string {
  return segmentsOf(node)
    .map((segment) => segment.name + inBrackets(segment, shorten))
    .join('');
}
