import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

interface Load {
  readonly user: string;
  readonly room: string;
  state: 'waiting' | 'answered' | 'failed' | 'aborted';
}

/** How many of the latest loads are remembered. */
const KEPT_LOADS = 100;

/** The requests for a room's history, and what became of each. */
export class Loads {
  readonly latest: Load[] = [];
  private held: Promise<void> | undefined;
  private isFailing = false;

  constructor(private readonly onAbort: (load: Load) => void) {}

  /** Notes a request, and resolves when it is time to answer it: to false if it is to fail. */
  async admit(
    user: string,
    room: string,
    delay: number,
    response: ServerResponse,
  ): Promise<boolean> {
    const load: Load = { user, room, state: 'waiting' };
    if (this.latest.push(load) > KEPT_LOADS) this.latest.shift();
    response.once('close', () => {
      const outcome = response.statusCode === 200 ? 'answered' : 'failed';
      load.state = response.writableEnded ? outcome : 'aborted';
      if (load.state === 'aborted') this.onAbort(load);
    });
    await (this.held ?? sleep(delay));
    return !this.isFailing;
  }

  /** Keeps new requests waiting, until the returned function is called. */
  hold(): () => void {
    let release!: () => void;
    this.held = new Promise((resolve) => (release = resolve));
    return () => {
      this.held = undefined;
      release();
    };
  }

  /** Has requests fail, until the returned function is called. */
  fail(): () => void {
    this.isFailing = true;
    return () => (this.isFailing = false);
  }
}
