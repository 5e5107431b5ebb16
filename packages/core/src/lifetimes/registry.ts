// A registry, as its lifetimes see it. These types are told what a lifetime is, since that needs them.
import type { Seam } from '@ninelives/api';
import type { Custody } from '../values/custody.js';

/** What was asked for in a read: a recipe, or as much of one as tells it from the others. */
export type Read = Pick<Seam.Recipe, 'wrapper' | 'ordinal' | 'component' | 'entry'>;

export interface RegistryOf<Lifetime extends Seam.AnyLifetime> extends Seam.RegistryState {
  readonly root: Lifetime;
  readonly tree: TreeOf<Lifetime>;
  watcher: WatcherOf<Lifetime> | undefined;

  delegateFor<D>(injector: Seam.Injectable<D>, lifetime: Lifetime): D;
  enterScope(lifetime: Lifetime, name: string, key: [] | [unknown]): void;
  joinScope(lifetime: Lifetime, scope: Seam.OpenScope): void;
  /**
   * Calls user code with no lifetime current. Its failure, now or later, goes to `onError`.
   *
   * @param owner - The lifetime that this is a disposer of.
   */
  guard(work: () => unknown, owner?: Lifetime): Promise<unknown> | undefined;
  onEnd(): void;
}

/** What a registry shares with its ancestors and descendants. */
interface TreeOf<Lifetime extends Seam.AnyLifetime> extends Seam.Tree {
  /** The lifetimes that have ended, and are waiting to close. */
  readonly delayed: Set<Lifetime>;
  readonly custody: Custody;
  failedReads: Map<Lifetime | (() => void), readonly Read[]> | undefined;
  /** Set by the first `invalidate`, `refresh` or `evict`, or read of an exclusive dep. */
  outdating: OutdatingOf<Lifetime> | undefined;
}

/** All that a read and a release have to do with invalidation, refresh and eviction. */
export interface OutdatingOf<Lifetime> {
  /** Told of a new instance, before its factory or builder runs. */
  began(instance: Lifetime): void;
  held(held: Lifetime, holder: Lifetime): void;
  /** Told when something has ended, and can't close yet. */
  delayed(): void;
  closed(lifetime: Lifetime): void;
  /** Whether no keepAlive period may keep it. */
  refusesGrace(idler: Lifetime): boolean;
  /** Whether it is stale or evicted, so that only its users may keep it. */
  isOutdated(lifetime: Lifetime): boolean;
  /** A disposer gets the lazyDeps that its owner held, though they have gone stale since. */
  heldByDisposer(read: Read): Lifetime | undefined;
}

/** Told of each step while the registry is observed. */
export interface WatcherOf<Lifetime> {
  building(lifetime: Lifetime): void;
  built(lifetime: Lifetime): void;
  failed(lifetime: Lifetime, error: unknown): void;
  held(held: Lifetime, holder: Lifetime): void;
  outdated(how: 'stale' | 'refreshing' | 'evicted', lifetime: Lifetime, cause?: Lifetime): void;
  closing(lifetime: Lifetime): void;
  closed(lifetime: Lifetime): void;
}
