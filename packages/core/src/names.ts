import { showKey } from './keys.js';
import type { Recipe } from './recipe.js';

/**
 * The name of the property that holds a dep or wrapper. It is looked up only when an error or an
 * inspection asks, and through descriptors, so that no getter of the user's runs.
 */
export function ownName({ options, home, family, read }: Recipe): string {
  const properties = Object.getOwnPropertyDescriptors(family?.provider ?? home!.output ?? {});
  return (
    options.name ??
    Object.keys(properties).find((name) => properties[name]!.value === read) ??
    '(unnamed)'
  );
}

/** `app`, `room("a")` or `room("a").repo`. */
export function nameOf(recipe: Recipe): string {
  const { home, id } = recipe;
  return (
    (home ? `${nameOf(home.scope.recipe!)}.` : '') +
    ownName(recipe) +
    (id === undefined ? '' : `(${showKey(id)})`)
  );
}
