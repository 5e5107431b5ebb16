import type { Life } from '../life.js';
import { isRoot } from './node.js';

/** What a life keeps alive; once it has ended, what has to wait for it. */
export function keptBy(life: Life): Life[] {
  const held = life.holds.filter((used) => !isRoot(used) && !used.sweep === !life.sweep);
  return life.sweep ? held : [...held, ...(life.owned ?? [])];
}

/** All that `starts` keep alive by way of lives that pass `through`. */
export function reach(starts: Life[], through: (life: Life) => boolean): Set<Life> {
  const reached = new Set(starts);
  for (const life of reached) for (const next of keptBy(life)) if (through(next)) reached.add(next);
  return reached;
}
