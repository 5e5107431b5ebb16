import type { Lifetime, OpenOptions, OwnedLifetime, Seam } from '@ninelives/api';
import { checkFunction, checkOptional, checkOptions } from '../basics/arguments.js';
import { fail } from '../basics/errors.js';
import { development } from '../development/index.js';
import { whenClosed } from '../graph/closing.js';
import { end } from '../graph/release.js';
import { link, move, tick, usedBy, uses, Vertex, type Edge } from '../graph/vertex.js';
import type { Custody } from '../values/custody.js';
import { ASYNC_DISPOSE, DISPOSE } from '../values/disposables.js';
import { isThenable } from '../values/promises.js';

/** A registry, as its lifetimes see it. */
export interface Registry {
  readonly root: OpenedLifetime;
  /** What it shares with its ancestors and descendants. */
  readonly tree: {
    /** The lifetimes that have ended, and are waiting to close. */
    readonly delayed: Set<BaseLifetime>;
    readonly custody: Custody;
    /** Until it is set, nothing in the tree is stale. */
    hasInvalidated: boolean;
  };
  watcher: Watcher | undefined;
  /** Told of each new shared instance, once one has invalidated itself. */
  backoff: { inherit(instance: BaseLifetime): void } | undefined;

  delegateFor<D>(injector: Seam.Injectable<D>, lifetime: BaseLifetime): D;
  scopeNameOf(injector: Seam.Injectable<unknown>): string | undefined;
  enterScope(lifetime: OpenedLifetime, name: string, key: [] | [unknown]): void;
  joinScope(lifetime: OpenedLifetime, scope: Seam.OpenScope): void;
  onEnd(): void;
  report(error: unknown): void;
}

/** Told of each step while the registry is observed. */
export interface Watcher {
  building(lifetime: BaseLifetime): void;
  built(lifetime: BaseLifetime): void;
  failed(lifetime: BaseLifetime, error: unknown): void;
  held(held: BaseLifetime, holder: BaseLifetime): void;
  stale(lifetime: BaseLifetime, cause: BaseLifetime): void;
  closing(lifetime: BaseLifetime): void;
  closed(lifetime: BaseLifetime): void;
}

export type InstanceKind = 'component' | 'newDep' | 'lazyDep' | 'rcDep';
/** Besides those that users open: a registry's root, those of `create`, and a failed injection's. */
export type OpenedKind = 'lifetime' | 'root' | 'create' | 'undo';

/** The lifetime that holds whatever is read now. */
export let current: BaseLifetime | undefined;
/** The lifetime whose disposer is running. */
export let disposing: BaseLifetime | undefined;

/** Makes a lifetime current, and returns the one to restore. */
export function makeCurrent(lifetime: BaseLifetime | undefined): BaseLifetime | undefined {
  const outer = current;
  current = lifetime;
  return outer;
}

/** Calls `work` with `lifetime` current. */
export function within<T>(lifetime: BaseLifetime | undefined, work: () => T): T {
  const outer = makeCurrent(lifetime);
  try {
    return work();
  } finally {
    makeCurrent(outer);
  }
}

/** The lifetime of the running injection, builder or factory. Throws `NO_LIFETIME` outside one. */
export function currentLifetime(): Lifetime {
  return current ? current.claim() : fail('NO_LIFETIME', 'currentLifetime()');
}

/**
 * A vertex that users can be handed as a `Lifetime`. The members of that interface are getters, so
 * that they work when destructured.
 */
export abstract class BaseLifetime extends Vertex implements Lifetime, Seam.AnyLifetime {
  abstract readonly kind: InstanceKind | OpenedKind | 'delegate' | 'scope';
  /** The innermost scope that it is in. */
  declare scope?: Seam.OpenScope;
  /** Whether user code has made any use of it. */
  isClaimed = false;
  private cleanups: (() => unknown)[] | undefined = undefined;
  private controller: AbortController | undefined = undefined;

  constructor(
    readonly registry: Registry,
    parent: BaseLifetime | undefined,
  ) {
    super(parent);
  }

  get ended(): boolean {
    return this.claim().state !== 'open';
  }

  get signal(): AbortSignal {
    const lifetime = this.claim();
    if (!lifetime.controller) {
      lifetime.controller = new AbortController();
      if (lifetime.state !== 'open') lifetime.controller.abort();
    }
    return lifetime.controller.signal;
  }

  get onDispose(): Lifetime['onDispose'] {
    return (cleanup) => {
      checkFunction('cleanup', cleanup);
      const lifetime = this.claim();
      if (lifetime.state === 'open') (lifetime.cleanups ??= []).push(cleanup);
      else void lifetime.guard(cleanup);
    };
  }

  get run(): Lifetime['run'] {
    return (work) => {
      checkFunction('work', work);
      const lifetime = this.claim();
      lifetime.assertOpen();
      return within(lifetime, work);
    };
  }

  get open(): Lifetime['open'] {
    return (name, options) => this.claim().openChild(name, options);
  }

  inject<D, T>(injector: Seam.Injectable<D>, select: (delegate: D, lifetime: Lifetime) => T): T {
    checkFunction('select', select);
    const lifetime = this.claim();
    return lifetime.allOrNothing(() => select(this.registry.delegateFor(injector, lifetime), this));
  }

  /** Notes that user code has a use for this lifetime, and gives the one that answers for it. */
  claim(): BaseLifetime {
    this.isClaimed = true;
    return this;
  }

  /** Whether something will end it. */
  hasOwner(): boolean {
    return true;
  }

  /** Whether the same reads gave both. */
  isSameAs(other: Vertex | undefined): boolean {
    return this === other;
  }

  assertOpen(): void {
    if (this.state !== 'open') this.failAsEnded();
  }

  protected failAsEnded(): never {
    fail('ENDED');
  }

  /** Holds another, once however often it asks. Returns the edge if that is new. */
  hold(held: BaseLifetime): Edge | undefined {
    if (held === this || (held.support && uses(this, held))) return undefined;
    const edge = link(this, held, 'uses');
    this.registry.watcher?.held(held, this);
    return edge;
  }

  openChild(name: string | undefined, options: OpenOptions | undefined): OpenedLifetime {
    checkOptional('name', name);
    checkOptions(options);
    this.assertOpen();
    const child = new OpenedLifetime('lifetime', this.registry, this, name);
    child.scope = this.scope;
    child.onStale = options?.onStale;
    link(this, child, 'owns');
    this.registry.watcher?.built(child);
    if (options?.signal) child.endOnAbort(options.signal);
    return child;
  }

  /** Runs `work` with this lifetime current. If it throws, gives back what it acquired. */
  private allOrNothing<T>(work: () => T): T {
    this.assertOpen();
    const start = tick();
    const cleanupCount = this.cleanups?.length ?? 0;
    try {
      return within(this, work);
    } catch (error) {
      if (this.state === 'open') this.undo(start, cleanupCount);
      throw error;
    }
  }

  /** Hands the holds and cleanups of a failed injection to a lifetime of their own, and ends that. */
  private undo(start: number, cleanupCount: number): void {
    const edges = [];
    for (let edge = this.lastHold; edge && edge.madeAt >= start; edge = edge.previousHold) {
      edges.push(edge);
    }
    const undo: BaseLifetime = new OpenedLifetime('undo', this.registry, this);
    undo.isRoot = true;
    undo.cleanups = this.cleanups?.splice(cleanupCount);
    const children = [];
    for (const edge of edges.reverse()) {
      if (edge.kind === 'uses') move(edge, undo);
      else if (edge.held.parent === this) children.push(edge.held);
    }
    children.forEach(end);
    end(undo);
  }

  hasCleanups(): boolean {
    return this.cleanups !== undefined || this.controller !== undefined;
  }

  runDisposers(): Promise<unknown> | undefined {
    this.registry.watcher?.closing(this);
    this.abort();
    // The value may need what its factory set up until it has been disposed.
    const pending = this.disposeValue?.();
    return pending ? pending.then(() => this.runCleanups()) : this.runCleanups();
  }

  protected disposeValue?(): Promise<unknown> | undefined;

  protected abort(): void {
    if (this.controller) void this.guard(() => this.controller!.abort());
  }

  private runCleanups(): Promise<unknown> | undefined {
    if (!this.cleanups) return undefined;
    const pending = [];
    while (this.cleanups.length > 0) pending.push(this.guard(this.cleanups.pop()!));
    return pending.some(Boolean) ? Promise.all(pending) : undefined;
  }

  /** Calls user code with no lifetime current. Its failure, now or later, goes to `onError`. */
  guard(work: () => unknown): Promise<unknown> | undefined {
    const outer = makeCurrent(undefined);
    const outerDisposing = disposing;
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- It is not an alias.
    disposing = this;
    try {
      const outcome = work();
      return isThenable(outcome) ? this.reportRejection(outcome) : undefined;
    } catch (error) {
      this.registry.report(error);
      return undefined;
    } finally {
      makeCurrent(outer);
      disposing = outerDisposing;
    }
  }

  private reportRejection(outcome: PromiseLike<unknown>): Promise<unknown> {
    return Promise.resolve(outcome).catch((error) => this.registry.report(error));
  }

  onDelay(): void {
    this.registry.tree.delayed.add(this);
  }

  onClosed(): void {
    // Only a sweep that had to wait has a promise.
    if (this.sweep!.closed) this.registry.tree.delayed.delete(this);
    this.registry.watcher?.closed(this);
  }
}

/** A lifetime that whoever opened it may end. */
export class OpenedLifetime extends BaseLifetime implements OwnedLifetime, Seam.OpenedLifetime {
  override scope: Seam.OpenScope | undefined = undefined;
  onStale: (() => void) | undefined = undefined;
  declare screen?: Seam.Screen;

  constructor(
    readonly kind: OpenedKind,
    registry: Registry,
    parent: BaseLifetime | undefined,
    readonly name?: string,
  ) {
    super(registry, parent);
  }

  get dispose(): OwnedLifetime['dispose'] {
    return () => this[ASYNC_DISPOSE]();
  }

  [DISPOSE](): void {
    end(this);
  }

  [ASYNC_DISPOSE](): Promise<void> {
    end(this);
    return whenClosed(this);
  }

  endOnAbort(signal: AbortSignal): void {
    if (signal.aborted) return end(this);
    const { dispose } = this;
    signal.addEventListener('abort', dispose);
    this.onDispose(() => signal.removeEventListener('abort', dispose));
  }

  noteServerRender(mayBeOne: boolean): void {
    development?.noteServerRender(this.registry.tree, mayBeOne);
  }

  holdsSameAs(other: Seam.OpenedLifetime): boolean {
    const own = usedBy(this) as BaseLifetime[];
    const others = usedBy(other as OpenedLifetime);
    return own.length === others.length && own.every((held, at) => held.isSameAs(others[at]));
  }

  scopeNameOf(injector: Seam.Injectable<unknown>): string | undefined {
    return this.registry.scopeNameOf(injector);
  }

  enterScope(name: string, ...key: [] | [unknown]): void {
    this.registry.enterScope(this, name, key);
  }

  joinScope(scope: Seam.OpenScope): void {
    this.registry.joinScope(this, scope);
  }

  override onEnd(): void {
    if (this.kind === 'root') this.registry.onEnd();
  }

  protected override failAsEnded(): never {
    fail('ENDED', this.kind === 'lifetime' ? this.name : '(registry)');
  }
}
