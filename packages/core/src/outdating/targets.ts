// What the arguments of `invalidate`, `refresh` and `evict` stand for.
import { badArgument } from '../basics/arguments.js';
import { fail } from '../basics/errors.js';
import { Wrapper } from '../components/component.js';
import { recipeOf, type Component, type DepRecipe } from '../components/dep-recipe.js';
import { Instance, isSameRead, type Entry } from '../deps/instance.js';
import { propertyName, UNNAMED } from '../deps/names.js';
import { usersOf } from '../deps/users.js';
import { KeyedDep } from '../features/keyed-dep.js';
import { Handle } from '../lifetimes/handle.js';
import type { Registry } from '../lifetimes/lifetime.js';
import type { Read } from '../lifetimes/registry.js';
import { tagOf } from '../values/tags.js';
import { isStale, outdatingIn } from './state.js';

export type Verb = 'invalidate' | 'refresh' | 'evict';
export type Key = [] | [unknown];

export interface Target {
  /** Those that a read would give now. */
  readonly instances: Instance[];
  readonly registries: Registry[];
  /** Whether a recipe is of this target, in this or any other build of its component. */
  covers(recipe: Read): boolean;
}

const EXPECTED: Record<Verb, { alone: string; keyed: string }> = {
  invalidate: {
    alone: "a dep, a wrapper, a keyedDep, or a factory's or builder's lifetime",
    keyed: 'a wrapper or a keyedDep',
  },
  refresh: { alone: "a dep, a keyedDep, or a factory's lifetime", keyed: 'a keyedDep' },
  evict: { alone: 'a dep, a wrapper or a keyedDep', keyed: 'a wrapper or a keyedDep' },
};

/** The instance that a factory's or builder's lifetime stands for. Any other target has none. */
export function instanceBehind(verb: Verb, target: unknown, key: Key): Instance | undefined {
  const lifetime: unknown = key.length === 0 && target instanceof Handle && target.seam();
  if (!(lifetime instanceof Instance)) return undefined;
  if (verb === 'refresh' && lifetime.kind === 'component') return undefined;
  refuseNewDep(verb, lifetime.kind);
  return lifetime;
}

/** Throws unless `target` is a function that `verb` accepts. */
export function findTarget(verb: Verb, target: unknown, key: Key): Target {
  const found = targetOfFunction(verb, target, key);
  if (!found) refuseTarget(verb, target, key);
  found.registries.forEach(outdatingIn);
  return found;
}

export function targetOfInstance(instance: Instance): Target {
  const covers = (recipe: Read) => isSameRead(recipe, instance.recipe);
  return { instances: [instance], registries: [instance.registry], covers };
}

function targetOfFunction(verb: Verb, target: unknown, key: Key): Target | undefined {
  const wrapper = verb !== 'refresh' && tagOf(target, Wrapper);
  if (wrapper) return targetOfWrapper(wrapper, key);

  const keyed = tagOf(target, KeyedDep);
  if (keyed) {
    const own = key.length > 0 ? [keyed.instanceFor(key[0])] : keyed.instances();
    return targetOfDep(keyed, keyed.get, own, keyMatcher(key));
  }

  const recipe = key.length === 0 && recipeOf(target);
  if (!recipe) return undefined;
  refuseNewDep(verb, recipe.kind);
  const hasKey = (entry: Entry | undefined) => entry?.id === recipe.entry?.id;
  return targetOfDep(recipe, declarationOf(recipe), [recipe.instance], hasKey);
}

function targetOfWrapper(wrapper: Wrapper, key: Key): Target {
  const { entries } = wrapper.table;
  const id = key.length > 0 && wrapper.idOf(key[0]);
  const recipes = key.length > 0 ? [entries.get(id)] : [...entries.values()];
  const instances = recipes.map((recipe) => recipe?.instance).filter(isDefined);
  const seated = wrapper.seat();
  return {
    instances,
    registries: seated ? [seated] : registriesServedBy(wrapper),
    covers: ({ entry }) =>
      entry?.table === wrapper.table && (!key.length || isSameId(entry.id, id)),
  };
}

/** For a provider that no registry was given. */
function registriesServedBy({ table }: Wrapper): Registry[] {
  return [...new Set(Array.from(table.entries.values(), ({ instance }) => instance!.registry))];
}

/** A method takes its deps before an `await`, so those of a stale component stand for their heirs. */
function targetOfDep(
  { component, ordinal }: { component: Component; ordinal: number },
  declaration: unknown,
  own: (Instance | undefined)[],
  hasKey: (entry: Entry | undefined) => boolean,
): Target {
  function covers(read: Read): boolean {
    const recipe = read as DepRecipe;
    if (!read.component || !hasKey(recipe.entry)) return false;
    if (recipe.component === component) return declarationOf(recipe) === declaration;
    if (!isSameRead(recipe.component.recipe, component.recipe)) return false;
    if (recipe.component.status === 'building') return recipe.ordinal === ordinal; // No names yet.
    // A builder may define other deps each time, so their order counts only where they have no name.
    const name = propertyName(component.value, declaration);
    if (name !== propertyName(recipe.component.value, declarationOf(recipe))) return false;
    return name !== UNNAMED || recipe.ordinal === ordinal;
  }

  const heirs = depsOfSuccessor(component).filter(({ recipe }) => covers(recipe));
  const instances = [...own.filter(isDefined), ...heirs];
  return { instances, registries: [component.registry], covers };
}

function depsOfSuccessor(component: Component): Instance[] {
  const { table, id } = component.recipe.entry;
  const successor = isStale(component) && table.entries.get(id)?.instance;
  if (!successor) return [];
  return usersOf(successor)
    .filter((user) => user instanceof Instance)
    .filter((user) => user.recipe.component === successor && user.recipe.instance === user);
}

/** Each build of a component has tables of its own, in which one key may have another id. */
function keyMatcher(key: Key): (entry: Entry | undefined) => boolean {
  const ids = new Map<Entry['table'], unknown>();
  return (entry) => {
    if (!entry || key.length === 0) return entry !== undefined;
    if (!ids.has(entry.table)) ids.set(entry.table, entry.table.idOf(key[0]));
    return isSameId(entry.id, ids.get(entry.table));
  };
}

const isDefined = <T>(value: T | undefined) => value !== undefined;
const isSameId = (a: unknown, b: unknown) => a === b || Object.is(a, b);

/** The function that the builder defined. */
const declarationOf = (recipe: DepRecipe) => recipe.entry?.keyed ?? recipe.dep;

function refuseTarget(verb: Verb, target: unknown, key: Key): never {
  if (tagOf(target, Wrapper)) fail('BAD_ARGUMENT', `a wrapper has no value of its own to ${verb}`);
  const { alone, keyed } = EXPECTED[verb];
  badArgument('the target', key.length > 0 ? `${keyed}, since a key was given` : alone);
}

function refuseNewDep(verb: Verb, kind: string): void {
  if (kind === 'newDep') fail('BAD_ARGUMENT', `a newDep has no shared instance to ${verb}`);
}
