/*
 * Services that keep a record of their own lives. Whatever else a test asserts, it fails if one of
 * them is used after its disposal, disposed twice, or left behind.
 */
import { expect } from 'vitest';

const services: Service[] = [];
const faults: string[] = [];

/** The names of the services whose disposal has begun, in that order. */
export const disposed: string[] = [];
/** The names of all services so far, oldest first. */
export const built = () => services.map(({ name }) => name);
/** The names of the services whose disposal has not begun, oldest first. */
export const alive = () => services.filter(({ open }) => open).map(({ name }) => name);

export class Service {
  open = true;

  /** It uses each of `uses` when it is built, and again when it is disposed. */
  constructor(
    readonly name: string,
    readonly uses: Service[] = [],
  ) {
    services.push(this);
    for (const used of uses) used.use();
  }

  use() {
    if (!this.open) faults.push(`${this.name} was used after its disposal`);
    return this;
  }

  close() {
    if (!this.open) faults.push(`${this.name} was disposed twice`);
    for (const used of this.uses) used.use();
    this.open = false;
    disposed.push(this.name);
  }
}

class SyncService extends Service {
  [Symbol.dispose]() {
    this.close();
  }
}

class SlowService extends Service {
  finish!: () => void;
  private readonly finished = new Promise<void>((resolve) => (this.finish = resolve));

  async [Symbol.asyncDispose]() {
    this.close();
    await this.finished;
    for (const used of this.uses) used.use();
  }
}

/** A service that is disposed synchronously. */
export const make = (name: string, ...uses: Service[]) => new SyncService(name, uses);
/** A service whose disposal lasts until the test calls its `finish`. */
export const makeSlow = (name: string, ...uses: Service[]) => new SlowService(name, uses);

/** Calls `end`, asserts that every service was treated well, and clears the ledger. */
export async function audit(end: () => Promise<unknown>) {
  try {
    for (const service of services) if (service instanceof SlowService) service.finish();
    await end();
    expect({ faults, left: alive() }).toEqual({ faults: [], left: [] });
  } finally {
    services.length = faults.length = disposed.length = 0;
  }
}
