import type { Method } from '../values/disposables.js';
import { answersEverything } from '../values/proxies.js';

/** A method that a value really has. */
export function methodOf(value: unknown, name: string): Method | undefined {
  try {
    const method = (value as Record<string, unknown>)[name];
    const isReal = typeof method === 'function' && !answersEverything(value as object);
    return isReal ? (method as Method) : undefined;
  } catch {
    return undefined; // A strict proxy.
  }
}
