import type { Lifetime, Seam } from '@ninelives/api';
import { fail } from '../basics/errors.js';
import { development } from '../development/index.js';
import { link, uses, Vertex, type Edge } from '../graph/vertex.js';
import type { RegistryOf } from './registry.js';

export type Registry = RegistryOf<BaseLifetime>;

export type InstanceKind = 'component' | 'newDep' | 'lazyDep' | 'rcDep';
/**
 * Besides those that users open: a registry's root, those of `create`, a failed injection's, and
 * those that hold for a refresh.
 */
export type OpenedKind = 'lifetime' | 'root' | 'create' | 'undo' | 'refresh';

/** A vertex that belongs to a registry, and has cleanups and a signal. Users get a handle to it. */
export abstract class BaseLifetime extends Vertex implements Seam.AnyLifetime {
  abstract readonly kind: InstanceKind | OpenedKind | 'delegate' | 'scope';
  /** The innermost scope that it is in. */
  declare scope?: Seam.OpenScope;
  declare readonly name?: string;
  /** Whether user code has made any use of it. */
  isClaimed = false;
  // Each of these is made on first use.
  handle: Lifetime | undefined = undefined;
  cleanups: (() => unknown)[] | undefined = undefined;
  controller: AbortController | undefined = undefined;

  constructor(
    readonly registry: Registry,
    parent: BaseLifetime | undefined,
  ) {
    super(parent);
  }

  get ended(): boolean {
    return this.state !== 'open';
  }

  get signal(): AbortSignal {
    if (!this.controller) {
      this.controller = new AbortController();
      development?.watchSignal(this.controller.signal);
      if (this.ended) this.controller.abort();
    }
    return this.controller.signal;
  }

  onDispose(cleanup: () => unknown): void {
    if (this.ended) void this.registry.guard(cleanup, this);
    else (this.cleanups ??= []).push(cleanup);
  }

  path(): readonly string[] {
    return this.name === undefined ? [] : [this.name];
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
    this.registry.tree.outdating?.held(held, this);
    return edge;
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
    if (this.controller) void this.registry.guard(() => this.controller!.abort(), this);
  }

  private runCleanups(): Promise<unknown> | undefined {
    const { cleanups, registry } = this;
    if (!cleanups) return undefined;
    const pending = [];
    while (cleanups.length > 0) pending.push(registry.guard(cleanups.pop()!, this));
    return pending.some(Boolean) ? Promise.all(pending) : undefined;
  }

  onDelay(): void {
    const { tree } = this.registry;
    tree.delayed.add(this);
    tree.outdating?.delayed();
  }

  onClosed(): void {
    const { tree, watcher } = this.registry;
    // Only a sweep that had to wait has a promise.
    if (this.sweep!.closed) tree.delayed.delete(this);
    tree.failedReads?.delete(this);
    tree.outdating?.closed(this);
    watcher?.closed(this);
  }
}
