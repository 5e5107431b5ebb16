import type { Registry } from '@ninelives/api';
import { isAtom, type Copy } from './arguments.js';

const ids = new WeakMap<object, number>();
let lastId = 0;

/** Spells out which object this is, whatever is in it. */
export function identityOf(object: object): string {
  if (!ids.has(object)) ids.set(object, ++lastId);
  return `#${ids.get(object)}`;
}

/** Spells out the copy of an argument, so that equal ones, and only those, read the same. */
export function spell(copy: Copy, keyOf: Registry['keyOf']): string {
  if (isAtom(copy)) return keyOf(copy);
  switch (copy.kind) {
    case 'array':
      return `[${copy.items.map((item) => spell(item, keyOf))}]`;
    case 'object': {
      const entries = copy.names.map((name, i) => `${keyOf(name)}:${spell(copy.items[i], keyOf)}`);
      return `{${entries.sort()}}`;
    }
    case 'element': {
      const type = isAtom(copy.type) ? keyOf(copy.type) : identityOf(copy.type as object);
      return `<${type} key=${keyOf(copy.key)} ${spell(copy.props, keyOf)}>`;
    }
    case 'date':
      return copy.spelling;
    case 'tangle':
      return `Object${identityOf(copy.value)}`;
    case 'ref':
      return `ref${identityOf(copy.value)}`;
    case 'instance':
      return keyOf(copy.value);
  }
}
