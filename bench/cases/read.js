import assert from 'node:assert/strict';
import { Item, items } from '../services/item.js';

export function prepare(library) {
  // With one container the compiler could lift the read out of the loop.
  const readers = Array.from({ length: 8 }, () => library.read());
  const built = readers.map((read) => read());
  return {
    operation: (turn) => readers[turn & 7](),
    verify(results) {
      assert.equal(items.built, readers.length);
      for (const { turn, value } of results) {
        assert.ok(value instanceof Item);
        assert.equal(value, built[turn & 7]);
      }
    },
  };
}
