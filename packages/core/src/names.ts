import type { Recipe } from './recipe.js';

/** How the key of a component that takes none is spelled. */
export const NO_KEY = 'undefined';

/** The name of the lifetimes that a registry opens for itself. */
export const UNLISTED = '(registry)';

/**
 * The name of the property that holds a dep or wrapper. It is looked up only when an error or an
 * inspection asks, and through descriptors, so that no getter of the user's runs.
 */
export const ownName = ({ options, home, family, read }: Recipe): string => {
  const properties = Object.getOwnPropertyDescriptors(family?.provider ?? home!.output ?? {});
  return (
    options.name ??
    Object.keys(properties).find((name) => properties[name]!.value === read) ??
    '(unnamed)'
  );
};

/** `app`, `room("a")` or `room("a").repo`. */
export const nameOf = (recipe: Recipe): string => {
  const spelling = recipe.spelling ?? NO_KEY;
  return (
    (recipe.home ? `${nameOf(recipe.home.recipe!)}.` : '') +
    ownName(recipe) +
    (spelling === NO_KEY ? '' : `(${spelling})`)
  );
};
