import type { NodeInfo, RegistryEvent } from '@ninelives/core/inspect';
import { describeError } from '../wording/words.js';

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
  /** For `stale` and `evicted`: the node that it began with. */
  readonly cause: NodeInfo | undefined;
  /** For the node that `stale` began with: what was done to it. */
  readonly deed: 'invalidated' | 'refreshed' | undefined;
}

/** The latest events of scopes, components and deps, their holds aside. */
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
      deed: type === 'stale' && cause?.id === node.id ? this.deedTo(node) : undefined,
    });
    if (length > MAX_ENTRIES) this.entries.shift();
    this.listed = undefined;
  }

  /** A refresh makes before it breaks, so a newer instance has been created already. */
  private deedTo({ id, name }: NodeInfo): Entry['deed'] {
    const namesakes = this.entries.filter(({ node }) => node.name === name);
    const hasSuccessor = namesakes.some(({ type, node }) => type === 'created' && node.id > id);
    return hasSuccessor ? 'refreshed' : 'invalidated';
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
