import type { Registry } from '@ninelives/api';
import { InjectionError } from '../errors.js';
import type { Life, Realm } from '../life.js';
import { NO_KEY, ownName, UNLISTED } from '../names.js';
import type { Recipe } from '../recipe.js';

/** What a lifetime, a component or a dep instance is. Plain JSON. */
export interface NodeInfo {
  /** The same in every snapshot and event of a registry and its relatives, and never reused. */
  readonly id: number;
  /** A `registry` node stands for `create` and the delegates. */
  readonly kind: 'registry' | 'lifetime' | 'component' | 'newDep' | 'lazyDep' | 'rcDep';
  /** As in an error's path: `room("a").repo`. */
  readonly name: string;
  /** The name without keys or arguments, which instances of one declaration share: `room.repo`. */
  readonly group: string;
  /** The key of a component or a `keyedDep`, written as in `name`. */
  readonly key?: string;
  /** For a dep: the id of its component. */
  readonly component?: number;
  /** For a screen's lifetime, in development: the React component, if it could be told. */
  readonly reactComponent?: string;
  /** For a screen's lifetime, in development: its render has not committed. */
  readonly uncommitted?: true;
}

/** A node in a snapshot. */
export interface InspectedNode extends NodeInfo {
  readonly state: 'loading' | 'live' | 'idle' | 'closing';
  /** The nodes that keep it alive. For a closing node, those that it is waiting for. */
  readonly holders: readonly number[];
  /** When its `keepAlive` period ends, as `Date.now()` counts. Absent if that is never. */
  readonly expiresAt?: number;
  /** For an rcDep: the lazyDeps that keep it for as long as their components live. */
  readonly pinnedBy?: readonly number[];
}

/** All that is alive or closing at one moment. Plain JSON. */
export interface Snapshot {
  readonly nodes: readonly InspectedNode[];
}

/** What the React binding leaves on a screen's lifetime in development. */
export interface Screen {
  readonly reactComponent: string | undefined;
  isCommitted(): boolean;
  readonly hidden?: boolean;
}

export const screenOf = (life: Life) => (life as Life & { screen?: Screen }).screen;
export const isUncommitted = (life: Life): boolean => screenOf(life)?.isCommitted() === false;

/** Hangs off the topmost registry, so that two copies of this module agree. */
interface Catalogue {
  readonly ids: WeakMap<object, number>;
  readonly names: WeakMap<Recipe, string>;
  issued: number;
}

export function realmOf(registry: Registry): Realm {
  const realm = registry as Partial<Realm> | undefined;
  if (!realm?.root) throw new InjectionError('BAD_ARGUMENT', 'expected a DependencyRegistry');
  return realm as Realm;
}

export const parentOf = (realm: Realm) => realm.options.parent as Realm | undefined;

function catalogueOf(realm: Realm & { catalogue?: Catalogue }): Catalogue {
  const parent = parentOf(realm);
  if (parent) return catalogueOf(parent);
  return (realm.catalogue ??= { ids: new WeakMap(), names: new WeakMap(), issued: 0 });
}

export const isRoot = (life: Life): boolean => life === life.graph.root;
export const isUnlisted = (life: Life): boolean => life.name === UNLISTED;
/** Exists only to let go of holds: those of its `reader`'s failed injection, if it has one. */
export const isStandIn = (life: Life): boolean => !life.recipe && !life.owner && !isRoot(life);
export const isGrace = (life: Life): boolean => isUnlisted(life) && !!life.output;

/** Describes the lives that are reached from one registry. */
export function describerFor(realm: Realm): (life: Life) => NodeInfo {
  const catalogue = catalogueOf(realm);

  function idOf(subject: object): number {
    if (!catalogue.ids.has(subject)) catalogue.ids.set(subject, ++catalogue.issued);
    return catalogue.ids.get(subject)!;
  }

  function nameOf(recipe: Recipe): string {
    const name = catalogue.names.get(recipe) ?? ownName(recipe);
    if (!recipe.home?.busy) catalogue.names.set(recipe, name);
    return name;
  }

  return function describe(life): NodeInfo {
    if (isStandIn(life)) return describe(life.reader!);
    if (isUnlisted(life)) {
      return { id: idOf(life.graph), kind: 'registry', name: 'registry', group: 'registry' };
    }
    const id = idOf(life);
    const { recipe } = life;
    if (!recipe) {
      const name = life.name ?? 'lifetime';
      const screen = screenOf(life);
      return {
        id,
        kind: 'lifetime',
        name,
        group: screen ? name.split('(')[0]! : name,
        ...(screen?.reactComponent && { reactComponent: screen.reactComponent }),
        ...(isUncommitted(life) && { uncommitted: true }),
      };
    }

    const own = nameOf(recipe);
    const key = recipe.spelling === NO_KEY ? undefined : recipe.spelling;
    const home = recipe.home && describe(recipe.home);
    return {
      id,
      kind: (['newDep', 'lazyDep', 'rcDep', 'component'] as const)[recipe.species]!,
      name: `${home ? `${home.name}.` : ''}${own}${key === undefined ? '' : `(${key})`}`,
      group: home ? `${home.group}.${own}` : own,
      ...(key !== undefined && { key }),
      ...(home && { component: home.id }),
    };
  };
}
