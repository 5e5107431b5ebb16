import type { Seam } from '@ninelives/api';
import { misuse } from './errors.js';

const STRING_LITERAL = /"[^"\\]*(?:\\.[^"\\]*)*"/g;

/** Spells the keys of a dep's component and keyedDep, in a way that a server and a browser share. */
export function spellKeys({ recipe }: Seam.DepLifetime, name: string): (string | undefined)[] {
  return [recipe.component!.recipe.entry, recipe.entry].map((entry) => {
    const spelling = entry?.table.spell(entry.id);
    // Only a part that compares by identity is spelled with a number sign.
    if (spelling?.replace(STRING_LITERAL, '').includes('#')) {
      throw misuse('BAD_KEY', name, `is under a key that compares by identity: ${spelling}`);
    }
    return spelling;
  });
}
