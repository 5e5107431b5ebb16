// What inspection knows of the core's lifetimes. It goes by their `kind`, and not their class, so
// that it works on a registry from another copy of the package.
import type { Registry, Seam } from '@ninelives/api';
import { InjectionError } from '../basics/errors.js';
import type { Instance } from '../deps/instance.js';
import { edgesFrom, usedBy } from '../graph/vertex.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import type { OpenedLifetime } from '../lifetimes/opened.js';
import { findOutdating } from '../outdating/state.js';
import type { Delegate } from '../registry/registration.js';
import type { ScopeLifetime } from '../registry/scope.js';
import { stateOf, type RegistryState } from '../registry/state.js';

export type AnyLifetime = OpenedLifetime | Instance | Delegate | ScopeLifetime;

export function stateBehind(registry: Registry): RegistryState {
  const state = stateOf(registry);
  if (!state) throw new InjectionError('BAD_ARGUMENT', 'expected a DependencyRegistry');
  return state;
}

export function isInstance(lifetime: BaseLifetime): lifetime is Instance {
  return 'recipe' in lifetime;
}

/** Whether it is a node by itself, and not a part of the registry's node or of another. */
export function isNode(lifetime: BaseLifetime): boolean {
  return isInstance(lifetime) || lifetime.kind === 'lifetime' || lifetime.kind === 'scope';
}

export function screenOf(lifetime: BaseLifetime): Seam.Screen | undefined {
  return (lifetime as Partial<Seam.OpenedLifetime>).screen;
}

export function isUncommitted(lifetime: BaseLifetime): boolean {
  return screenOf(lifetime)?.isCommitted() === false;
}

export function usedLifetimes(lifetime: BaseLifetime): AnyLifetime[] {
  return usedBy(lifetime) as AnyLifetime[];
}

/** What a lifetime keeps alive; once it has ended, what has to wait for it. */
export function keptBy(lifetime: AnyLifetime): AnyLifetime[] {
  const used = usedLifetimes(lifetime).filter((held) => !isHeldOnlyForNews(held));
  if (lifetime.state !== 'open') {
    const waiting = lifetime.parent ? [...used, lifetime.parent as AnyLifetime] : used;
    return waiting.filter(({ kind, state }) => kind !== 'root' && state === 'ended');
  }
  const owned = edgesFrom(lifetime).filter((edge) => edge.kind === 'owns');
  return [...used, ...owned.map((edge) => edge.held as AnyLifetime)];
}

/** An injection holds its delegate in case that goes stale or is evicted. Until then, its owner keeps it. */
function isHeldOnlyForNews(held: AnyLifetime): boolean {
  return held.kind === 'delegate' && !findOutdating(held)?.isOutdated(held);
}

/** All that `starts` keep alive by way of lifetimes that pass `through`. */
export function reach(
  starts: AnyLifetime[],
  through: (lifetime: AnyLifetime) => boolean,
): Set<AnyLifetime> {
  const reached = new Set(starts);
  for (const lifetime of reached) {
    for (const next of keptBy(lifetime)) if (through(next)) reached.add(next);
  }
  return reached;
}

/** Every lifetime of a registry and its descendants that has not closed, with its holders. */
export function holdersIn(state: RegistryState): Map<AnyLifetime, AnyLifetime[]> {
  const holders = new Map<AnyLifetime, AnyLifetime[]>([[state.root, []]]);
  for (const lifetime of state.tree.delayed as Set<AnyLifetime>) {
    if ((lifetime.registry as RegistryState).lineage().includes(state)) holders.set(lifetime, []);
  }
  for (const holder of holders.keys()) {
    for (const kept of keptBy(holder)) {
      if (!holders.has(kept)) holders.set(kept, []);
      holders.get(kept)!.push(holder);
    }
  }
  return holders;
}
