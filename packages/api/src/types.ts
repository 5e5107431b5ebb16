import type { Injector } from './injector.js';

/** Reads a dependency. Whatever lifetime is current holds what is read. */
export type Dep<T> = () => T;

/** Holds what is read under it, until it ends. Its members work when destructured. */
export interface Lifetime {
  /** Aborts at the end. Made on first use. */
  readonly signal: AbortSignal;
  /** Whether it has ended. Async disposers may still be running. */
  readonly ended: boolean;
  /** Runs `cleanup` at the end, the newest first. On an ended lifetime it runs at once. */
  onDispose(cleanup: () => unknown): void;
  /** Makes this lifetime current while `work` runs, for instance after an `await`. */
  run<T>(work: () => T): T;
  /** Opens a child, which ends with this lifetime, when `signal` aborts, or when disposed. */
  open(name?: string, options?: { signal?: AbortSignal }): OwnedLifetime;
}

/** A lifetime that you opened, and so may end. */
export interface OwnedLifetime extends Lifetime, Disposable, AsyncDisposable {
  /**
   * Ends the lifetime, and all that only it kept alive. Synchronous disposers have run when this
   * returns. The promise covers the async ones, and never rejects.
   */
  dispose(): Promise<void>;
}

/** What screens and feature modules may know of a `DependencyRegistry`. */
export interface Registry {
  /** Opens a lifetime, which ends with the registry at the latest. */
  open: Lifetime['open'];
  /** Fetches a lazy registration ahead of its use. */
  load(injector: Injector<unknown>): Promise<void>;
  /**
   * For bindings: spells a value out, so that those which are equal as keys read the same. The
   * spelling may change in any release.
   */
  keyOf(value: unknown): string;
}
