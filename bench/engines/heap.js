import assert from 'node:assert/strict';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { ledger } from '../services/room.js';

const ROOMS = 20_000;

/** The bytes that stay on the heap for each room that is open. */
export async function run({ library }) {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const used = () => (collect(), process.memoryUsage().heapUsed);

  const hold = (await import(`../libraries/${library}.js`)).rooms();
  const ids = Array.from({ length: ROOMS }, (_, index) => `room-${index}`);
  const before = used();
  const open = ids.map((id) => hold(id));
  const value = Math.round((used() - before) / ROOMS);

  assert.deepEqual(ledger, { built: 5 * ROOMS, disposed: 0 });
  for (const { release } of open) release();
  assert.equal(ledger.disposed, 5 * ROOMS);
  return { value };
}
