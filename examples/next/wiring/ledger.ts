export interface Entry {
  readonly event: 'open' | 'close';
  readonly service: string;
  readonly user: string;
  readonly instance: string;
}

let recorded = 0;

/** Logs that a service has opened, and gives the function that logs its end. */
export function record(service: string, user: string): () => void {
  // With `cacheComponents`, a random number would stop the prerender.
  const instance = `${performance.timeOrigin + performance.now()}-${++recorded}`;
  const log = (event: Entry['event']) =>
    console.info(`ledger ${JSON.stringify({ event, service, user, instance } satisfies Entry)}`);
  log('open');
  return () => log('close');
}
