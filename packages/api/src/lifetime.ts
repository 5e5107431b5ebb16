/** Reads a dependency. Whatever lifetime is current holds what is read. */
export type Dep<T> = () => T;

/**
 * Holds what is read under it, until it ends. Its members work when destructured. It is only a
 * handle, so it can be logged, frozen or put in a reactive store.
 */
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
  open(name?: string, options?: OpenOptions): OwnedLifetime;
}

/** What `open` accepts. */
export interface OpenOptions {
  /** Ends the lifetime when it aborts. */
  signal?: AbortSignal;
  /** Called for each `invalidate` or `refresh` that makes something stale which the lifetime holds. */
  onStale?: () => void;
}

/** A lifetime that you opened, and so may end. */
export interface OwnedLifetime extends Lifetime, Disposable, AsyncDisposable {
  /**
   * Ends the lifetime, and all that only it kept alive. Synchronous disposers have run when this
   * returns. The promise covers the async ones, and never rejects.
   */
  dispose(): Promise<void>;
}
