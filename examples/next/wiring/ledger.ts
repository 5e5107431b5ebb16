export interface Entry {
  readonly event: 'open' | 'close';
  readonly service: string;
  readonly user: string;
  readonly instance: string;
}

/** Logs that a service has opened, and gives the function that logs its end. */
export function record(service: string, user: string): () => void {
  const instance = Math.random().toString(36).slice(2);
  const log = (event: Entry['event']) =>
    console.info(`ledger ${JSON.stringify({ event, service, user, instance } satisfies Entry)}`);
  log('open');
  return () => log('close');
}
