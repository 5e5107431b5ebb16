import type { NodeInfo, RegistryEvent } from '@ninelives/core/inspect';

const MAX_ENTRIES = 200;

/** A row of the timeline. It is all text and numbers, and so keeps nothing of the app's alive. */
export interface Entry {
  readonly serial: number;
  /** A load that was let go of fails with an AbortError, which is no fault. */
  readonly type: RegistryEvent['type'] | 'aborted';
  readonly node: NodeInfo;
  /** As `Date.now()` counts. */
  readonly time: number;
  readonly duration: number | undefined;
  readonly wasted: boolean;
  readonly error: string | undefined;
  /** For `stale`: the node that was invalidated. */
  readonly cause: NodeInfo | undefined;
}

/** The latest creations, invalidations, disposals and failures of scopes, components and deps. */
export class History {
  private readonly entries: Entry[] = [];
  private listed: readonly Entry[] | undefined;
  private serial = 0;

  add({ type, node, duration, wasted, error, cause }: RegistryEvent): void {
    if (type === 'held' || type === 'released' || node.kind === 'lifetime') return;
    const failure = type === 'failed' ? describeError(error) : undefined;
    const aborted = failure?.startsWith('AbortError');
    const length = this.entries.push({
      serial: this.serial++,
      type: aborted ? 'aborted' : type,
      node,
      time: Date.now(),
      duration,
      wasted: !!wasted,
      error: aborted ? undefined : failure,
      cause,
    });
    if (length > MAX_ENTRIES) this.entries.shift();
    this.listed = undefined;
  }

  /**
   * The newest first. A dep that its component's builder reads is created before it has a name, so
   * each entry takes the last name that is known for its node.
   */
  list(alive: readonly NodeInfo[]): readonly Entry[] {
    if (this.listed) return this.listed;
    const known = [...this.entries.map(({ node }) => node), ...alive];
    const latest = new Map(known.map((node) => [node.id, node]));
    this.entries.forEach((entry, index) => {
      const node = latest.get(entry.node.id)!;
      if (node.name !== entry.node.name) this.entries[index] = { ...entry, node };
    });
    return (this.listed = [...this.entries].reverse());
  }
}

function describeError(error: unknown): string {
  try {
    return String(error).split('\n')[0]!.slice(0, 300);
  } catch {
    return 'A value that cannot be printed';
  }
}
