/*
 * All that the packages know of each other beyond the public API. It is made of types alone, and is
 * reached through lifetimes, so it works through a hand-written `Registry` and across copies of api.
 */
import type { Lifetime } from './lifetime.js';

/** For Ninelives' own packages. It may change in any release. */
// eslint-disable-next-line @typescript-eslint/no-namespace -- One export for all of these types.
export declare namespace Seam {
  /** All that a registry needs of an `Injector`. */
  interface Injectable<Delegate> {
    readonly name: string;
    readonly fallback: (() => Delegate) | undefined;
  }

  /** What every `Lifetime` from core can do. */
  interface Handle {
    /** Gives what the handle stands for. */
    seam(): AnyLifetime;
    inject<Delegate, T>(
      injector: Injectable<Delegate>,
      select: (delegate: Delegate, lifetime: Lifetime) => T,
    ): T;
  }

  /** What a `Lifetime` from `open` can do besides. */
  interface OwnedHandle extends Handle {
    seam(): OpenedLifetime;
    /** Makes a new lifetime an opening of a scope. With no key, that is private. */
    enterScope(name: string, ...key: [] | [unknown]): void;
  }

  /** A vertex of the graph. */
  interface AnyLifetime {
    readonly kind: string;
    readonly registry: RegistryState;
    readonly ended: boolean;
    /** Undefined if it holds nothing and has no child. */
    readonly firstHold: Hold | undefined;
    onDispose(cleanup: () => unknown): void;
    /** What `onError` is told of it: its name, if it has one. */
    path(): readonly string[];
  }

  /** There is one for each `DependencyRegistry`, so they compare by identity. */
  interface RegistryState {
    /** What it shares with its ancestors and descendants. */
    readonly tree: Tree;
    readonly parent: RegistryState | undefined;
    /** By injector name. A test harness deletes those that it has a fake for. */
    readonly registrations: Map<string, unknown>;
    /** The scope that an injector is registered with, as this registry sees it. */
    scopeNameOf(injector: Injectable<unknown>): string | undefined;
    /** Gives an error to `onError`, with the path of what has failed. */
    report(error: unknown, source?: Pick<AnyLifetime, 'path'>): void;
  }

  interface Tree {
    /** Set by the first `invalidate` or `evict`, even of what is not alive. */
    hasOutdated?: true;
    /** Set by the first `refresh`, likewise. Refreshes the dep whose factory had this lifetime. */
    refresh?(lifetime: Lifetime): Promise<void>;
    /** Set with that. Gives the refreshes of all that a lifetime holds, at any depth. */
    progressUnder?(lifetime: AnyLifetime): Refresh[];
    /** Set by a binding whose followers want `noteProgress`. */
    showsProgress?: true;
    /** Set by the first `invalidate` or `refresh`. */
    guards?: Guards;
    /** Set by test harnesses. Each is told of a disposer or cleanup that fails, besides `onError`. */
    disposerListeners?: Set<(error: unknown, owner: AnyLifetime) => void>;
    /** Set by a binding in development, since warnings set no timers during a server render. */
    mayBeOnServer?: boolean;
    /**
     * For each lifetime that has read something which then failed: those reads. A binding may file
     * them under a function too, which is called if one of them is invalidated or refreshed.
     */
    readonly failedReads: Map<AnyLifetime | (() => void), readonly object[]> | undefined;
  }

  /** One that has been asked for, and has not taken over yet. */
  interface Refresh {
    /** How many builds in a row have failed, and what the last one threw. */
    readonly failures: number;
    readonly error: unknown;
    /** Ends its pause, if it is in one. */
    tryNow(): void;
  }

  /** What keeps a replacement from looping. */
  interface Guards {
    /** How many milliseconds to wait after this many failures in a row. */
    pauseAfter(failures: number): number;
    /** A screen waits for what its method gave. `key` is the same for its earlier and later tries. */
    noteLoad(lifetime: AnyLifetime, key: string, result: Promise<unknown>): void;
  }

  /** What the lifetime of a factory stands for. */
  interface DepLifetime extends AnyLifetime {
    readonly recipe: Recipe;
    /** What readers get, once the factory has returned. */
    readonly value: unknown;
  }

  /** An edge from a vertex. It `uses` what it has read, and `owns` its children. */
  interface Hold {
    readonly kind: 'uses' | 'owns';
    readonly held: Partial<Pick<DepLifetime, 'kind' | 'value' | 'path'>> & { firstHold: unknown };
    readonly nextHold: Hold | undefined;
  }

  /** A dep, or the component for one key. */
  interface Recipe {
    /** Together these are the same for all keys of one declaration. A component's ordinal is 0. */
    readonly wrapper: object;
    readonly ordinal: number;
    /** For a dep: its component. */
    readonly component: DepLifetime | undefined;
    /** For a component or a keyed dep: `table.spell(id)` spells its key. */
    readonly entry:
      { readonly table: { spell(id: unknown): string }; readonly id: unknown } | undefined;
    /** As in an error's path. */
    name(): string;
    /** Its name without its component's, or any key. */
    ownName(): string;
  }

  /** What a lifetime from `open` stands for. */
  interface OpenedLifetime extends AnyLifetime {
    /** The innermost scope that it is in. */
    readonly scope: OpenScope | undefined;
    /** Set by a binding. It is no option of `open`, since a wrapper might not pass that on. */
    follower: Follower | undefined;
    /** Set by a binding in development, and read by inspection. */
    screen?: Screen;
    /** Whether two lifetimes hold what the same reads would give them. */
    holdsSameAs(other: OpenedLifetime): boolean;
    /**
     * Puts a new lifetime inside an open scope, and has it hold that. For a scope of an unrelated
     * registry, its own registry opens the like.
     */
    joinScope(scope: OpenScope): void;
  }

  /** What a binding hears of all that one of its lifetimes holds. */
  interface Follower {
    /** @param isRefresh - The old value is only old, and not wrong, so there is no hurry. */
    noteStale?(isRefresh: boolean): void;
    /** A load that it waits for is invalidated, but it will hear of that late. Returns what to call then. */
    noteDelay?(): () => void;
    /** While its method is on the call stack: the key that `noteLoad` would be given. */
    runningKey?(): string | undefined;
    /** It has yet to move on after a refresh, and there has been another. */
    noteNewer?(): void;
    /** The refresh of something that it holds has begun, failed or ended. */
    noteProgress?(): void;
    /** What its screen shows until it has loaded, if the screen could do without that. */
    keptMeanwhile?(): { readonly lifetime: AnyLifetime; letGo(): void } | undefined;
    /** It holds something that has been evicted. */
    noteHoldsEvicted?(): void;
    /** Whether it is worth loading a successor for. A render that React has dropped is not. */
    isUser?(): boolean;
    /** A lifetime that has this is no reason to keep what is evicted, and should end now. */
    noteEvicted?(): void;
  }

  /** There is one for each open scope, so they compare by identity. */
  interface OpenScope {
    readonly name: string;
    readonly outer: OpenScope | undefined;
    readonly ended: boolean;
  }

  /** What a binding tells inspection about the lifetime of a screen. */
  interface Screen {
    readonly reactComponent: string | undefined;
    isCommitted(): boolean;
  }

  /** The promise of an async dep. Core marks it as React does, so that it can be read at once. */
  interface MarkedPromise {
    readonly status?: unknown;
    readonly value?: unknown;
  }

  /** A NOT_LOADED error. Its injector may be one that the delegate of another uses. */
  interface NotLoaded extends Error {
    readonly unloaded: Injectable<unknown>;
  }
}
