import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { turn } from './clock.js';

// Mutation testing runs in threads, which take no flags on the command line.
setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');

/** A weak reference keeps its target until the end of the task that made or read it. */
export async function collectGarbage() {
  await turn();
  gc();
}
