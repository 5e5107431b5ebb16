import type { Instance, Recipe } from '../deps/instance.js';
import { keyIn, UNNAMED, withKey } from '../deps/names.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import type { OpenedLifetime } from '../lifetimes/opened.js';
import type { RegistryState } from '../registry/state.js';
import { isUncommitted, screenOf, type AnyLifetime } from './lifetimes.js';
import type { NodeInfo } from './node.js';

/** Hangs off a tree of registries, so that two copies of this module agree. */
interface Catalogue {
  readonly ids: WeakMap<object, number>;
  readonly names: WeakMap<Recipe, string>;
  issued: number;
}

export type Describe = (lifetime: BaseLifetime) => NodeInfo;

/** Makes a function that gives the node that a lifetime is, or is a part of. */
export function describerFor(state: RegistryState): Describe {
  const tree: RegistryState['tree'] & { catalogue?: Catalogue } = state.tree;
  const catalogue = (tree.catalogue ??= { ids: new WeakMap(), names: new WeakMap(), issued: 0 });

  function idOf(subject: object): number {
    if (!catalogue.ids.has(subject)) catalogue.ids.set(subject, ++catalogue.issued);
    return catalogue.ids.get(subject)!;
  }

  function ownNameOf(recipe: Recipe): string {
    const name = catalogue.names.get(recipe) ?? recipe.ownName();
    // A dep has no property until the builder has returned.
    if (recipe.component?.status !== 'building') catalogue.names.set(recipe, name);
    return name;
  }

  function describe(any: BaseLifetime): NodeInfo {
    const lifetime = any as AnyLifetime;
    switch (lifetime.kind) {
      case 'undo':
      case 'refresh':
        return describe(lifetime.parent as BaseLifetime);
      case 'root':
      case 'create':
      case 'delegate':
        if (lifetime.kind === 'delegate' && lifetime.scope) return describe(lifetime.scope);
        return {
          id: idOf(lifetime.registry),
          kind: 'registry',
          name: 'registry',
          group: 'registry',
        };
      case 'scope': {
        const { name, spelling } = lifetime;
        const key = lifetime.key === undefined ? undefined : spelling;
        const id = idOf(lifetime);
        return { id, kind: 'scope', name: withKey(name, key), group: name, ...(key && { key }) };
      }
      case 'lifetime':
        return describeOpened(lifetime);
      default:
        return describeInstance(lifetime);
    }
  }

  function describeOpened(lifetime: OpenedLifetime): NodeInfo {
    const name = lifetime.name ?? 'lifetime';
    const screen = screenOf(lifetime);
    const reactComponent = screen?.reactComponent;
    return {
      id: idOf(lifetime),
      kind: 'lifetime',
      name,
      group: screen ? name.split('(')[0]! : name,
      ...(reactComponent && { reactComponent }),
      ...(isUncommitted(lifetime) && { uncommitted: true }),
    };
  }

  function describeInstance(instance: Instance): NodeInfo {
    const { recipe, kind } = instance;
    const id = idOf(instance);
    const own = ownNameOf(recipe);
    const key = keyIn(recipe.entry);
    const component = recipe.component && describeInstance(recipe.component);
    return {
      id,
      kind,
      name: (component ? `${component.name}.` : '') + withKey(own, key),
      group: component ? `${component.group}.${own}` : own,
      ...(key !== undefined && { key }),
      ...(component && { component: component.id }),
      ...(own === UNNAMED && { declaration: component ? recipe.ordinal : idOf(recipe.wrapper) }),
    };
  }

  return describe;
}
