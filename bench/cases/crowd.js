import assert from 'node:assert/strict';
import { ledger } from '../services/room.js';
import { assertRoom } from './screen.js';

/**
 * Keeps `size` lifetimes open, each on a room of its own or all on one that is `shared`.
 * An operation replaces the oldest.
 */
export function prepare(library, { size, shared }) {
  const hold = library.rooms();
  const ids = Array.from({ length: shared ? 1 : 2 * size }, (_, index) => `room-${index}`);
  const idAt = (turn) => ids[(size + turn) % ids.length];
  const open = Array.from({ length: size }, (_, index) => hold(idAt(index - size)));
  return {
    operation(turn) {
      const oldest = open[turn % size];
      const newest = (open[turn % size] = hold(idAt(turn)));
      oldest.release();
      return newest.model;
    },
    verify(results, count) {
      const built = shared ? 5 : 5 * (size + count);
      assert.deepEqual(ledger, { built, disposed: shared ? 0 : 5 * count });
      for (const { turn, value } of results) assertRoom(value, idAt(turn), 0);
      for (const { release } of open) release();
      assert.deepEqual(ledger, { built, disposed: built });
    },
  };
}
