// A name stands for one dep, with all of its keys. Were it in two, one could get the other's value.
import type { Seam } from '@ninelives/api';
import { misuse } from './errors.js';

/** Where a dep is declared. It holds no component, as it lasts as long as the registry. */
interface Declaration {
  readonly wrapper: object;
  readonly ordinal: number;
  readonly property: string;
}

/** For each registry, the first declaration to use each name. */
const declarations = /* @__PURE__ */ new WeakMap<object, Map<string, Declaration>>();
/** For each component, the ordinal of its dep that uses each name. */
const ordinals = /* @__PURE__ */ new WeakMap<object, Map<string, number>>();
/** For each run of a factory, the names that it has used. */
const calls = /* @__PURE__ */ new WeakMap<object, Map<string, true>>();

/** Throws if the name is taken. Gives a function that lets this factory use it again. */
export function claimName(dep: Seam.DepLifetime, name: string): () => void {
  const used = tableOf(calls, dep);
  if (used.has(name)) throw misuse('DUPLICATE', name, 'is called twice by one factory');
  if (!isFirstDeclaration(dep, name)) throw misuse('DUPLICATE', name, 'is in two deps');
  used.set(name, true);
  return () => used.delete(name);
}

/**
 * Within a component, ordinals tell deps apart. Between components they may shift, as a builder can
 * define a dep for some keys only, so there the same property will do.
 */
function isFirstDeclaration({ recipe, registry }: Seam.DepLifetime, name: string): boolean {
  const { wrapper, ordinal, component } = recipe;
  const first = firstIn(declarations, registry, name, () => ({
    wrapper,
    ordinal,
    property: recipe.ownName(),
  }));
  if (first.wrapper !== wrapper) return false;
  if (first.ordinal !== ordinal && first.property !== recipe.ownName()) return false;
  return firstIn(ordinals, component!, name, () => ordinal) === ordinal;
}

type Tables<T> = WeakMap<object, Map<string, T>>;

function firstIn<T>(tables: Tables<T>, owner: object, name: string, create: () => T): T {
  const table = tableOf(tables, owner);
  if (!table.has(name)) table.set(name, create());
  return table.get(name)!;
}

function tableOf<T>(tables: Tables<T>, owner: object): Map<string, T> {
  if (!tables.has(owner)) tables.set(owner, new Map());
  return tables.get(owner)!;
}
