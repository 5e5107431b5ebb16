import type { Mountable } from '../holding/use-mount.js';

/** What `useInjectedState` gives. */
export type InjectedState<T> = {
  /** Injects again if it has failed, and ends the pause of a refresh that is failing. It is stable. */
  retry(): void;
} & Status<T>;

export type Status<T> =
  | { status: 'loading'; value: undefined; error: undefined }
  | { status: 'ready'; value: T; error: undefined }
  | {
      status: 'refreshing';
      value: T;
      /** What its last try threw, if that failed. */
      error: unknown;
    }
  | { status: 'failed'; value: undefined; error: unknown };

export interface ViewOwner {
  noteCommit(view: View): void;
  noteRelease(view: View): void;
}

/** One state of the hook. Its value stays until the effects of its last commit have been cleaned up. */
export class View implements Mountable {
  effects = 0;

  /** @param lease - The number of the lease that has its value, or of the next if it has none. */
  constructor(
    readonly owner: ViewOwner,
    readonly state: InjectedState<unknown>,
    readonly lease: number,
  ) {}

  commit(): void {
    this.owner.noteCommit(this);
  }

  release(): void {
    this.owner.noteRelease(this);
  }
}
