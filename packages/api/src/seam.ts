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

  /** What every lifetime from core can do. */
  interface AnyLifetime {
    inject<Delegate, T>(
      injector: Injectable<Delegate>,
      select: (delegate: Delegate, lifetime: Lifetime) => T,
    ): T;
  }

  /** What a lifetime from `open` can do besides. */
  interface OpenedLifetime extends AnyLifetime {
    /** Set by a binding in development, and read by inspection. */
    screen?: Screen;
    /** Says whether the registry may be serving a server render, where warnings set no timers. */
    noteServerRender(mayBeOne: boolean): void;
    /** The `onStale` option, for a binding whose options a wrapper might not pass on. */
    onStale: (() => void) | undefined;
    /** The innermost scope that it is in. */
    readonly scope: OpenScope | undefined;
    /** Whether two lifetimes hold what the same reads would give them. */
    holdsSameAs(other: OpenedLifetime): boolean;
    /** The scope that an injector is registered with, as this lifetime's registry sees it. */
    scopeNameOf(injector: Injectable<unknown>): string | undefined;
    /** Makes a new lifetime an opening of a scope. With no key, that is private. */
    enterScope(name: string, ...key: [] | [unknown]): void;
    /**
     * Puts a new lifetime inside an open scope, and has it hold that. For a scope of an unrelated
     * registry, its own registry opens the like.
     */
    joinScope(scope: OpenScope): void;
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

  /** A NOT_LOADED error. Its injector may be one that the delegate of another uses. */
  interface NotLoaded extends Error {
    readonly unloaded: Injectable<unknown>;
  }
}
