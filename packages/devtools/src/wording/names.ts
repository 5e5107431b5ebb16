import type { NodeInfo } from '@ninelives/core/inspect';

/** A name and what follows it in brackets: one key, or the arguments of a hook. */
export interface Segment {
  readonly name: string;
  readonly keys?: readonly string[];
}

/** Gives the form in which the panel writes a key. */
export type Shortener = (key: string) => string;

/** Runs up to a comma and a space. A key has those only inside its strings. */
const ARGUMENT = /(?! )(?:"(?:[^"\\]|\\.)*"|[^,]|,(?! ))+/g;

/**
 * `room("a").repo` gives `room("a")` and `.repo`. Names and keys may contain any character, so the
 * keys are found as what the node's `name` has and its `group` lacks.
 */
export function segmentsOf({ name, group, key }: Pick<NodeInfo, 'name' | 'group' | 'key'>) {
  const own = key === undefined ? undefined : [key];
  const rest = key === undefined ? name : name.slice(0, -`(${key})`.length);
  if (rest.length <= group.length) return [{ name: rest, keys: own }] as Segment[];

  let start = 0;
  while (rest[start] === group[start]) start++;
  const end = start + rest.length - group.length;
  const keys = rest.slice(start + 1, end - 1).match(ARGUMENT) ?? [];
  const segments: Segment[] = [{ name: rest.slice(0, start), keys }];
  if (end < rest.length) segments.push({ name: rest.slice(end), keys: own });
  return segments;
}

/** `("a", 1)`, or nothing for a name that has no brackets. */
export function inBrackets(keys: Segment['keys'], shorten: Shortener): string {
  return keys ? `(${keys.map(shorten).join(', ')})` : '';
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

/** `<RoomPane> chat.room("a")` or `scope room("a")`, with its keys in full. */
export function fullName(node: NodeInfo): string {
  return prefixOf(node) + node.name;
}

/** `room({"acme","general"}).repo` */
export function shortName(node: NodeInfo, shorten: Shortener): string {
  return segmentsOf(node)
    .map(({ name, keys }) => name + inBrackets(keys, shorten))
    .join('');
}
