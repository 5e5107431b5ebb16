import { readProperties } from '@ninelives/config';

type Sources = Parameters<typeof readProperties>;
type Failure = Error & { code: string; keys: string[] };

export const read = (...sources: Sources) => readProperties(...sources).toObject();

/** The error that `work` must throw. */
export function failure(work: () => unknown): Failure {
  try {
    work();
  } catch (error) {
    if (error instanceof Error) return error as Failure;
    throw error;
  }
  throw new Error('Expected an error, but none was thrown.');
}

/** The error with which `readProperties` must refuse these sources. */
export const refusal = (...sources: Sources) => failure(() => readProperties(...sources));
