export interface Entry {
  readonly event: 'open' | 'close' | 'load';
  readonly service: string;
  readonly user: string;
  readonly instance?: string;
}

const log = (entry: Entry) => console.info(`ledger ${JSON.stringify(entry)}`);

let recorded = 0;

/** Logs that a service has opened, and gives the function that logs its end. */
export function record(service: string, user: string): () => void {
  // With `cacheComponents`, a random number would stop the prerender.
  const instance = `${performance.timeOrigin + performance.now()}-${++recorded}`;
  log({ event: 'open', service, user, instance });
  return () => log({ event: 'close', service, user, instance });
}

/** Logs that a service has asked the backend. */
export function recordLoad(service: string, user: string): void {
  log({ event: 'load', service, user });
}
