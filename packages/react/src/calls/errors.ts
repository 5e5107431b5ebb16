import { development } from '../development/index.js';
import type { Mistake } from '../development/hints.js';

type Code = 'NO_REGISTRY' | 'BAD_ARGUMENT' | 'UNSTABLE';

/** An error about `subject`. In development it also gives the likely cause of `mistake`, and the fix. */
export function errorFor(code: Code, mistake: Mistake, subject: string = mistake): Error {
  const hint = development ? `\n${development.hintFor(mistake)}` : '';
  return Object.assign(Error(`${code}: ${subject}${hint}`), { code });
}

/** Refuses an argument that the types rule out, but plain JavaScript can get wrong. */
export function badArgument(mistake: Mistake, subject?: string): never {
  throw errorFor('BAD_ARGUMENT', mistake, subject);
}
