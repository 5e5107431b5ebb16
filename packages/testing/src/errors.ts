import { InjectionError } from '@ninelives/core';

/** Refuses an argument that the types rule out, but plain JavaScript can get wrong. */
export function badArgument(name: string, expected: string): never {
  throw new InjectionError('BAD_ARGUMENT', `expected ${name} to be ${expected}`);
}
