import type { Registry } from '@ninelives/api';
import { InjectionError } from '../basics/errors.js';
import { invalidateOwn } from '../outdating/invalidate.js';
import { RegistryState } from '../registry/state.js';
import { describerFor } from './describe.js';
import { holdersIn, isInstance, stateBehind } from './lifetimes.js';

/**
 * For tools: invalidates the component, lazyDep or rcDep that has this id in a snapshot, at once. A
 * node that has gone is left alone.
 */
export function invalidateNode(registry: Registry, id: number): void {
  const state = stateBehind(registry);
  if (typeof id !== 'number') throw new InjectionError('BAD_ARGUMENT', 'expected the id of a node');
  const describe = describerFor(state);
  const node = [...holdersIn(state).keys()].find((lifetime) => describe(lifetime).id === id);
  if (!node) return;
  if (!isInstance(node) || node.kind === 'newDep') {
    const { kind, name } = describe(node);
    throw new InjectionError('BAD_ARGUMENT', `${name} is a ${kind}, which cannot be invalidated`);
  }
  if (!(node.registry instanceof RegistryState)) {
    throw new InjectionError('DUPLICATE', 'two copies of @ninelives/core are loaded');
  }
  node.registry.tree.hasOutdated = true;
  invalidateOwn(node);
}
