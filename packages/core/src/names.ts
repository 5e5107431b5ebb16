import { showKey } from './keys.js';
import type { Recipe } from './recipe.js';

/**
 * The name of the property that holds a dep or wrapper. It is looked up only when an error or an
 * inspection asks, through descriptors so that no getter of the user's runs.
 */
export function ownName({ options, component, family, read, kind }: Recipe): string {
  const properties = Object.getOwnPropertyDescriptors(family?.provider ?? component!.value ?? {});
  return (
    options.name ?? Object.keys(properties).find((name) => properties[name]!.value === read) ?? kind
  );
}

/** `app`, `room("a")` or `room("a").repo`. */
export function nameOf(recipe: Recipe): string {
  const { component, key } = recipe;
  return (
    (component ? `${nameOf(component.scope.recipe!)}.` : '') +
    ownName(recipe) +
    (key === undefined ? '' : `(${showKey(key)})`)
  );
}
