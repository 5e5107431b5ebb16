import type { Lifetime, Seam } from '@ninelives/api';
import { idOf } from './format.js';
import { spellKeys } from './keys.js';
import { runLoad, type Call } from './load.js';

/** One call of `handOver`, until it has a value: the server's, or that of its own load. */
export class Transfer {
  readonly name: string;
  /** That of the factory which made the call. */
  readonly lifetime: Lifetime;
  readonly dep: Seam.DepLifetime;
  readonly promise: Promise<unknown>;
  /** Told of a value before any reader can change it. */
  onValue: ((value: unknown) => void) | undefined;
  /** The mistake that kept its load from starting, if there was one. */
  fault: unknown;
  private readonly keys: (string | undefined)[];
  private hash: string | undefined;
  private isDecided = false;
  private resolve!: (value: unknown) => void;
  private reject!: (reason: unknown) => void;

  constructor(private readonly call: Call) {
    this.name = call.name;
    this.lifetime = call.lifetime;
    this.dep = call.dep;
    this.keys = spellKeys(call.dep, call.name);
    this.promise = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  get id(): string {
    return (this.hash ??= idOf(this.name, this.keys));
  }

  /** Marks the promise as React does, so that a screen can read it without suspending. */
  give(value: unknown): void {
    if (!this.decide()) return;
    Object.assign(this.promise, { status: 'fulfilled', value });
    this.resolve(value);
  }

  load(): void {
    if (!this.decide()) return;
    try {
      runLoad(this.call, this.promise).then((value) => {
        this.onValue?.(value);
        this.resolve(value);
      }, this.reject);
    } catch (error) {
      this.fault = error;
      this.reject(error);
    }
  }

  /** Leaves it undecided, but no longer than its dep lives: disposal waits for the promise. */
  wait(): void {
    const { signal } = this.lifetime;
    const giveUp = () => this.decide() && this.reject(signal.reason);
    if (signal.aborted) giveUp();
    else signal.addEventListener('abort', giveUp);
  }

  /** Whether this is the first thing to decide its outcome. */
  private decide(): boolean {
    const isFirst = !this.isDecided;
    this.isDecided = true;
    return isFirst;
  }
}
