import { hold, release } from './graph.js';
import { holdsOf } from './holds.js';
import type { Life } from './life.js';
import { batch } from './phases.js';

/** A reader keeps this many plain newDeps as they are, so that an inspection can show them. */
const KEPT = 32;

const isPlain = ({ scope, disposer, cleanups }: Life) =>
  scope.recipe?.kind === 'newDep' && scope.settled && !disposer && !cleanups;

/**
 * A plain newDep has nothing to do at its end, and matters only for what it holds. A reader that
 * keeps reading them takes over their holds, so that a million reads leave nothing behind.
 */
export function foldIfPlain(life: Life): void {
  const { outer } = life.scope;
  if (life.sweep || !isPlain(life) || outer?.recipe) return;
  if (!outer) return release([life]);
  const reader = outer.life!;
  if (batch.length || ++reader.plainReads <= KEPT) return;

  const folded = [life];
  for (const plain of folded) {
    for (const { held } of holdsOf(plain)) {
      if (isPlain(held)) folded.push(held);
      else hold(reader, held);
    }
    plain.scope.life = undefined;
  }
  release([life]);
}
