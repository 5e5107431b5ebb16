import { createKeyOf } from './keys.js';

/** Starts the id of a key that had to be spelled. */
const SPELLED = '\0';

/** A map whose keys compare as those of components do. It is addressed by their ids. */
export class KeyTable<Value> {
  readonly entries = new Map<unknown, Value>();
  private readonly keyOf = createKeyOf();

  /** The same for equal keys. Most primitives are their own id, which saves spelling them. */
  idOf(key: unknown): unknown {
    const isOwnId = typeof key === 'string' ? key[0] !== SPELLED : Object(key) !== key;
    return isOwnId ? key : SPELLED + this.keyOf(key);
  }

  spell(id: unknown): string {
    return typeof id === 'string' && id[0] === SPELLED ? id.slice(1) : this.keyOf(id);
  }
}
