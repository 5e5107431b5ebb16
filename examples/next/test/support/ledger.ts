import type { Entry } from '../../wiring/ledger';

function entries(log: string[], event: Entry['event']): Entry[] {
  return log
    .flatMap((line) => /ledger (\{.*\})$/.exec(line)?.[1] ?? [])
    .map((json) => JSON.parse(json) as Entry)
    .filter((entry) => entry.event === event);
}

const names = (list: Entry[]) => list.map(({ user, service }) => `${user}: ${service}`);

/** Every service that was built. */
export const opened = (log: string[]) => names(entries(log, 'open')).sort();

/** Every request to the backend. */
export const loaded = (log: string[]) => names(entries(log, 'load')).sort();

/** Every service that was disposed, in order. */
export const closed = (log: string[]) => names(entries(log, 'close'));

/** Every service that was built and has not been disposed. */
export function alive(log: string[]): string[] {
  const ended = new Set(entries(log, 'close').map(({ instance }) => instance));
  return names(entries(log, 'open').filter(({ instance }) => !ended.has(instance))).sort();
}

/** What one user needs to see one room. */
export const servicesOf = (user: string, room: string) =>
  [`history ${room}`, `room ${room}`, 'session'].map((service) => `${user}: ${service}`);
