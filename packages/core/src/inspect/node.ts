/** What a lifetime, a scope, a component or a dep instance is. Plain JSON. */
export interface NodeInfo {
  /** The same in every snapshot and event of a registry and its relatives, and never reused. */
  readonly id: number;
  /** A `registry` node stands for `create` and the delegates, and a `scope` node for those of a scope. */
  readonly kind: 'registry' | 'lifetime' | 'scope' | 'component' | 'newDep' | 'lazyDep' | 'rcDep';
  /** As in an error's path: `room("a").repo`. */
  readonly name: string;
  /** The name without keys or arguments, which instances of one declaration share: `room.repo`. */
  readonly group: string;
  /** For a dep or component that has no name: tells its declaration from the others in its `group`. */
  readonly declaration?: number;
  /** The key of a scope, a component or a `keyedDep`, written as in `name`. */
  readonly key?: string;
  /** For a dep: the id of its component. */
  readonly component?: number;
  /** For a screen's lifetime, in development: the React component, if it could be told. */
  readonly reactComponent?: string;
  /** For a screen's lifetime, in development: its render has not committed. */
  readonly uncommitted?: true;
}

/** A node in a snapshot. */
export interface InspectedNode extends NodeInfo {
  readonly state: 'loading' | 'live' | 'idle' | 'closing';
  /** The nodes that keep it alive. For a closing node, those that it is waiting for. */
  readonly holders: readonly number[];
  /** When its `keepAlive` period ends, as `Date.now()` counts. Absent if that is never. */
  readonly expiresAt?: number;
  /** For an rcDep: the lazyDeps that keep it for as long as their components live. */
  readonly pinnedBy?: readonly number[];
  /** If it is stale: the node whose invalidation or refresh made it so. That may be itself, or have closed. */
  readonly stale?: { readonly id: number; readonly name: string };
  /** If it is evicted: the node whose eviction made it so. That may be itself, or have closed. */
  readonly evicted?: { readonly id: number; readonly name: string };
  /** If a refresh is to replace it. A successor in flight is a `loading` node that this one holds. */
  readonly refresh?: {
    /** It is `failing` from a failed build until one succeeds. */
    readonly state: 'loading' | 'failing';
    /** How many builds in a row have failed. */
    readonly failures: number;
    /** What the last of them threw, as text. */
    readonly error?: string;
  };
  /** If its factory is `exclusive`: each name, and whether it has that or waits for another to close. */
  readonly exclusive?: readonly { readonly name: string; readonly state: 'has' | 'waits' }[];
}

/** All that is alive or closing at one moment. Plain JSON. */
export interface Snapshot {
  readonly nodes: readonly InspectedNode[];
}
