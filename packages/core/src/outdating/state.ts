/*
 * What a tree of registries knows of invalidation, refresh and eviction. The first call of any of them
 * makes it, so an app that has none carries none of this, and nor does any instance.
 */
import { createKeyOf } from '../basics/keys.js';
import { Instance } from '../deps/instance.js';
import { keyIn } from '../deps/names.js';
import { usedBy } from '../graph/vertex.js';
import type { BaseLifetime, Registry } from '../lifetimes/lifetime.js';
import type { OutdatingOf, Read } from '../lifetimes/registry.js';

/** A part with state of its own, which is made when it is first needed. */
export interface Part {
  began?(instance: Instance): void;
  held?(held: BaseLifetime, holder: BaseLifetime): void;
}

/** A refresh that has been asked for, and has not taken over yet. */
export interface Progress {
  /** How many builds in a row have failed, and what the last one threw. */
  readonly failures: number;
  readonly error: unknown;
  callOff(): void;
}

export class Outdating implements OutdatingOf<BaseLifetime> {
  /** These give the instance whose invalidation, refresh or eviction was the cause. */
  readonly stale = new WeakMap<BaseLifetime, BaseLifetime>();
  readonly evicted = new WeakMap<BaseLifetime, Instance>();
  /** By the instance that is to be replaced. */
  readonly refreshes = new WeakMap<BaseLifetime, Progress>();
  /** The shared instances that are stale and still alive, since no read leads to them any more. */
  readonly formerInstances = new Set<Instance>();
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

  markStale(thing: BaseLifetime, cause: BaseLifetime): void {
    this.stale.set(thing, cause);
    if (!(thing instanceof Instance) || thing.kind === 'newDep') return;
    this.formerInstances.add(thing);
    thing.onDispose(() => this.formerInstances.delete(thing));
  }

  began(instance: Instance): void {
    const { component } = instance.recipe;
    const cause = component && this.stale.get(component);
    if (cause) this.markStale(instance, cause);
    for (const part of this.parts.values()) part.began?.(instance);
  }

  held(held: BaseLifetime, holder: BaseLifetime): void {
    for (const part of this.parts.values()) part.held?.(held, holder);
  }

  isOutdated(lifetime: BaseLifetime): boolean {
    return this.stale.has(lifetime) || this.evicted.has(lifetime);
  }

  staleHeldBy(holder: BaseLifetime, matches: (recipe: Read) => boolean) {
    return usedBy(holder)
      .filter((used) => used instanceof Instance)
      .find((used) => used.kind === 'lazyDep' && isStale(used) && matches(used.recipe));
  }
}

export function outdatingIn({ tree }: Registry): Outdating {
  tree.hasOutdated = true;
  return (tree.outdating ??= new Outdating()) as Outdating;
}

/** Makes no state, so it suits inspection too. */
export function findOutdating({ registry }: BaseLifetime): Outdating | undefined {
  return registry.tree.outdating as Outdating | undefined;
}

export function isStale(lifetime: BaseLifetime): boolean {
  return findOutdating(lifetime)?.stale.has(lifetime) ?? false;
}

export function isEvicted(lifetime: BaseLifetime): boolean {
  return findOutdating(lifetime)?.evicted.has(lifetime) ?? false;
}

export function isFresh(lifetime: BaseLifetime): boolean {
  return !lifetime.ended && !isStale(lifetime);
}
