/*
 * A *recipe* says how to build a dep, or the component for one key. An *instance* is one result of
 * following it, and is the lifetime that its factory or builder is given.
 */
import type { Seam } from '@ninelives/api';
import { fail } from '../basics/errors.js';
import type { KeyTable } from '../basics/key-table.js';
import { development } from '../development/index.js';
import { edgesTo, type Vertex } from '../graph/vertex.js';
import { BaseLifetime, type InstanceKind, type Registry } from '../lifetimes/lifetime.js';
import type { Read } from '../lifetimes/registry.js';
import type { Method } from '../values/disposables.js';
import { dispose, type DisposeOption, type Disposer } from '../values/disposer.js';
import { Period } from './grace.js';

export interface Options {
  readonly name?: string;
  readonly dispose?: DisposeOption;
  readonly wire?: (value: never) => void;
  readonly init?: (value: never) => void;
  readonly eager?: boolean;
  readonly keepAlive?: number;
  readonly maxIdle?: number;
}

/** Where the recipe for a key is filed, for as long as it has an instance. */
export interface Entry {
  readonly table: KeyTable<Recipe>;
  readonly id: unknown;
}

export interface Recipe extends Seam.Recipe {
  readonly kind: InstanceKind;
  readonly options: Options;
  /** For a dep: its component. */
  readonly component: Instance | undefined;
  readonly entry: Entry | undefined;
  /** For a component: its eager deps, and the periods of its wrapper's idle components. */
  readonly eager?: (() => unknown)[];
  readonly idle?: Set<Period>;

  /** The instance that readers share. A newDep has none. */
  instance: Instance | undefined;
  /** It is `building` while its factory or builder is on the call stack. */
  status: 'unread' | 'building' | 'read';

  /** The registry that a new instance belongs to. */
  registryFor(reader: BaseLifetime | undefined): Registry;
  /** Calls the factory or builder. */
  produce(instance: Instance): unknown;
}

/** Recipes can't be compared by identity, since each read of a key that has no instance makes one. */
export function isSameRead(a: Read, b: Read): boolean {
  const isSameDeclaration = a.wrapper === b.wrapper && a.ordinal === b.ordinal;
  return isSameDeclaration && a.component === b.component && a.entry?.id === b.entry?.id;
}

export class Instance extends BaseLifetime implements Seam.DepLifetime {
  readonly kind: InstanceKind;
  /**
   * An async dep is `pending` until its promise resolves. A newDep with nothing to do at its end is
   * `dissolved`: its reader has taken its holds, and answers for its lifetime.
   */
  status: 'building' | 'pending' | 'ready' | 'dissolved' = 'building';
  /** What readers get, and what hooks get. The two differ for an async dep. */
  value: unknown = undefined;
  resolved: unknown = undefined;
  /** The value's own way to end, and what this dep is to do about it. */
  method: Method | undefined = undefined;
  disposer: Disposer | undefined = undefined;
  period: Period | undefined = undefined;
  /** When a shared instance was begun, as `performance.now()` counts. */
  startedAt: number | undefined = undefined;

  constructor(
    readonly recipe: Recipe,
    registry: Registry,
    /** Who it is being built for. Cleared once that holds it. */
    public reader: BaseLifetime | undefined,
  ) {
    super(registry, registry.root);
    this.kind = recipe.kind;
    this.isRoot = true; // Until its reader holds it.
  }

  /** Makes the next read build anew, unless a successor has taken over already. */
  forget(): void {
    const { recipe } = this;
    if (recipe.instance !== this) return;
    recipe.instance = undefined;
    const { entry } = recipe;
    if (entry?.table.entries.get(entry.id) === recipe) entry.table.entries.delete(entry.id);
  }

  override path(): readonly string[] {
    return [this.recipe.name()];
  }

  override claim(): BaseLifetime {
    if (!this.hasOwner()) fail('NO_LIFETIME');
    return this.status === 'dissolved' ? this.reader!.claim() : super.claim();
  }

  /** Nothing would end a newDep that was read with no lifetime. */
  override hasOwner(): boolean {
    if (this.kind !== 'newDep' || !this.isRoot) return true;
    return this.reader !== undefined && this.reader.hasOwner();
  }

  /** Each read of a newDep gives another instance. */
  override isSameAs(other: Vertex | undefined): boolean {
    if (this.kind !== 'newDep' || !(other instanceof Instance)) return this === other;
    return isSameRead(this.recipe, other.recipe);
  }

  /** A period is of use only if the instance could be read during it. */
  override wantsGrace(): boolean {
    const { options, component, instance } = this.recipe;
    if (!options.keepAlive || options.maxIdle === 0 || instance !== this) return false;
    const { root, tree } = this.registry;
    if (this.period?.spent.has(this) || tree.outdating?.refusesGrace(this)) return false;
    return !root.ended && !component?.ended;
  }

  override beginGrace(ring: Vertex[]): void {
    Period.keep(ring);
  }

  override onEnd(): void {
    if (this.period?.idler === this) this.period.cancel();
    development?.noteEnd(this);
  }

  /** For a failure: calls off the period of its ring, and those of its deps, which none could read. */
  cancelPeriods(): void {
    this.period?.cancel();
    for (const { holder } of edgesTo(this)) {
      if (holder instanceof Instance && holder.recipe.component === this) holder.period?.cancel();
    }
  }

  /** A factory in flight hears of its end at once: its users may be waiting for it. */
  override interrupt(): void {
    if (this.status !== 'ready') this.abort();
  }

  override runDisposers(): Promise<unknown> | undefined {
    this.forget();
    return super.runDisposers();
  }

  protected override disposeValue(): Promise<unknown> | undefined {
    const { disposer, registry } = this;
    return disposer && registry.guard(() => dispose(registry.tree.custody, disposer), this);
  }

  protected override failAsEnded(): never {
    fail('ENDED', '', this.recipe);
  }
}
