import type { Registry } from '@ninelives/api';

/**
 * Declares state that each registry has one of, made at first use. It can't be React's state, since
 * React discards that of all that has not committed, a provider's included.
 */
export function perRegistry<State>(
  create: (registry: Registry) => State,
): (registry: Registry) => State {
  const states = new WeakMap<Registry, State>();
  return (registry) => {
    if (!states.has(registry)) states.set(registry, create(registry));
    return states.get(registry)!;
  };
}
