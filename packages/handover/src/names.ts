// A name stands for one dep, with all of its keys. Were it in two, one could get the other's value.
import type { Seam } from '@ninelives/api';
import { misuse } from './errors.js';
import { shared } from './shared.js';

/** Where a dep is declared. It holds no component, as it lasts as long as the registry. */
interface Declaration {
  readonly wrapper: object;
  readonly ordinal: number;
  readonly property: string;
}

/** Throws if the name is taken. Gives a function that lets this factory use it again. */
export function claimName(dep: Seam.DepLifetime, name: string): () => void {
  const used = shared('namesOfBuild', dep, () => new Set<string>());
  if (used.has(name)) throw misuse('DUPLICATE', name, 'is called twice by one factory');
  if (!isFirstDeclaration(dep, name)) throw misuse('DUPLICATE', name, 'is in two deps');
  used.add(name);
  return () => used.delete(name);
}

/**
 * Within a component, ordinals tell deps apart. Between components they may shift, as a builder can
 * define a dep for some keys only, so there the same property will do.
 */
function isFirstDeclaration({ recipe, registry }: Seam.DepLifetime, name: string): boolean {
  const { wrapper, ordinal, component } = recipe;
  const first = firstIn<Declaration>('declarations', registry, name, () => ({
    wrapper,
    ordinal,
    property: recipe.ownName(),
  }));
  if (first.wrapper !== wrapper) return false;
  if (first.ordinal !== ordinal && first.property !== recipe.ownName()) return false;
  return firstIn('ordinals', component!, name, () => ordinal) === ordinal;
}

/** What was noted at the first use of this name in a registry or a component. */
function firstIn<T>(topic: string, owner: object, name: string, create: () => T): T {
  const table = shared(topic, owner, () => new Map<string, T>());
  if (!table.has(name)) table.set(name, create());
  return table.get(name)!;
}
