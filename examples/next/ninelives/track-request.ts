import { after } from 'next/server';
import { openRequests } from './open-requests';

/** Call it in a Server Component, and pass the id to the one that calls `useRegistry`. */
export function trackRequest(): string {
  const id = crypto.randomUUID();
  const cleanups: (() => Promise<void>)[] = [];
  after(() => {
    openRequests().delete(id);
    return Promise.all(cleanups.map((cleanup) => cleanup()));
  });
  openRequests().set(id, cleanups);
  return id;
}
