/*
 * What a tree of registries knows of invalidation, refresh and eviction. The first call of any of them
 * makes it, so an app that has none carries none of this, and nor do its instances.
 */
import type { Seam } from '@ninelives/api';
import { createKeyOf } from '../basics/keys.js';
import { Instance } from '../deps/instance.js';
import { keyIn } from '../deps/names.js';
import { usedBy } from '../graph/vertex.js';
import { current, disposing } from '../lifetimes/current.js';
import type { BaseLifetime, Registry } from '../lifetimes/lifetime.js';
import type { OutdatingOf, Read } from '../lifetimes/registry.js';
import type { Round } from './round.js';

/** A part with state of its own, which is made when it is first needed. */
export interface Part {
  began?(instance: Instance): void;
  held?(held: BaseLifetime, holder: BaseLifetime): void;
}

/** The part that `exclusive` adds. */
export interface Names {
  /** The names that each has or waits for, in the order that it asked. */
  readonly claims: WeakMap<BaseLifetime, Map<string, 'has' | 'waits'>>;
  delayed(): void;
  closed(lifetime: BaseLifetime): void;
  refusesGrace(idler: BaseLifetime): boolean;
}

/** A refresh that has been asked for, and has not taken over yet. */
export interface Progress extends Seam.Refresh {
  /** The instance that it is to replace, and the build in flight. */
  readonly old: Instance;
  readonly successor: Instance | undefined;
  /** That of the build in flight, and that of the calls since. */
  readonly running: Round | undefined;
  readonly next: Round | undefined;
  callOff(): void;
}

export class Outdating implements OutdatingOf<BaseLifetime> {
  /** Gives the instance whose eviction was the cause. */
  readonly evicted = new WeakMap<BaseLifetime, Instance>();
  /** By the instance that is to be replaced. */
  readonly refreshes = new WeakMap<BaseLifetime, Progress>();
  /** The shared instances that are stale and still alive, since no read leads to them any more. */
  readonly invalidated = new Set<Instance>();
  readonly superseded = new Set<Instance>();
  /** The instances that have asked for their own refresh, and wait out a pause first. */
  readonly deferred = new WeakMap<BaseLifetime, Seam.Refresh>();
  names: Names | undefined;
  private readonly parts = new Map<unknown, Part>();
  private readonly keyOf = createKeyOf();

  part<T extends Part>(Class: new (state: Outdating) => T): T {
    if (!this.parts.has(Class)) this.parts.set(Class, new Class(this));
    return this.parts.get(Class) as T;
  }

  /** Names what outlasts a recipe: the same dep, for the same keys, in any build of its component. */
  placeOf({ wrapper, component, ordinal, entry }: Read): string {
    return this.keyOf([wrapper, keyIn(component?.recipe.entry), ordinal, keyIn(entry)]);
  }

  began(instance: Instance): void {
    const { component } = instance.recipe;
    const cause = component && causeOfStaleness(component);
    if (cause) markStale(instance, cause, isInvalidated(component));
    for (const part of this.parts.values()) part.began?.(instance);
  }

  held(held: BaseLifetime, holder: BaseLifetime): void {
    for (const part of this.parts.values()) part.held?.(held, holder);
  }

  delayed(): void {
    this.names?.delayed();
  }

  closed(lifetime: BaseLifetime): void {
    this.names?.closed(lifetime);
    if (!isStale(lifetime)) return;
    (isInvalidated(lifetime) ? this.invalidated : this.superseded).delete(lifetime as Instance);
  }

  isOutdated(lifetime: BaseLifetime): boolean {
    return isStale(lifetime) || this.evicted.has(lifetime);
  }

  refusesGrace(idler: BaseLifetime): boolean {
    return this.isOutdated(idler) || !!this.names?.refusesGrace(idler);
  }

  heldByDisposer(read: Read): Instance | undefined {
    if (current || !disposing) return undefined;
    // A key's dep is known by its table, since it may have been defined anywhere.
    const isRead = ({ entry }: Read) =>
      entry?.table === read.entry?.table && entry?.id === read.entry?.id;
    return usedBy(disposing)
      .filter((used) => used instanceof Instance)
      .filter((used) => used.kind === 'lazyDep' && isStale(used))
      .find(({ recipe }) => (read.entry ? isRead(recipe) : recipe === read));
  }
}

export function outdatingIn({ tree }: Registry): Outdating {
  return (tree.outdating ??= new Outdating()) as Outdating;
}

/** Makes no state, so it suits inspection too. */
export function findOutdating({ registry }: BaseLifetime): Outdating | undefined {
  return registry.tree.outdating as Outdating | undefined;
}

/** Properties that only stale things have. A weak map would double the cost of an invalidation. */
type Markable = BaseLifetime & { staleBecause?: BaseLifetime; isWrong?: boolean };

/** @param isWrong - For an invalidation. What a refresh makes stale is only old, and may yet be that. */
export function markStale(thing: Markable, cause: BaseLifetime, isWrong: boolean): void {
  const wasStale = isStale(thing);
  thing.staleBecause = cause;
  thing.isWrong = isWrong;
  if (!(thing instanceof Instance) || thing.kind === 'newDep') return;
  const { invalidated, superseded } = outdatingIn(thing.registry);
  if (wasStale) superseded.delete(thing);
  (isWrong ? invalidated : superseded).add(thing);
}

export function isInvalidated(lifetime: Markable): boolean {
  return lifetime.isWrong === true;
}

/** The instance whose invalidation or refresh has made it stale. */
export function causeOfStaleness(lifetime: Markable): BaseLifetime | undefined {
  return lifetime.staleBecause;
}

export function isStale(lifetime: BaseLifetime): boolean {
  return causeOfStaleness(lifetime) !== undefined;
}

export function isEvicted(lifetime: BaseLifetime): boolean {
  return findOutdating(lifetime)?.evicted.has(lifetime) ?? false;
}

export function isFresh(lifetime: BaseLifetime): boolean {
  return !lifetime.ended && !isStale(lifetime);
}
