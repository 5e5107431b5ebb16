import type { Dep, Lifetime } from '@ninelives/api';
import { checkArgument } from './arguments.js';
import { current, fail, within } from './current.js';
import type { Life } from './life.js';
import { read } from './read.js';
import { INNER, LAZY, NEW, RC, type Inner, type Options, type Recipe } from './recipe.js';

/** What every kind of dep accepts. For an async dep, the callbacks get the resolved value. */
export interface DepOptions<T> {
  /** For errors and inspection. Default: the dep's property name in its component. */
  name?: string;
  /**
   * Ends the value. Default: its `Symbol.asyncDispose` or `Symbol.dispose` method, unless the
   * factory only passed on another dep's value. `false` leaves the value alone.
   */
  dispose?: ((value: Awaited<T>) => unknown) | false;
  /** Runs once the outermost factory has returned. It may read deps that need this one. */
  wire?: (value: Awaited<T>) => void;
  /** Runs once all new values are wired, dependencies first. */
  init?: (value: Awaited<T>) => void;
}

/** A dep that is built at each read, and ends with its reader. */
export function newDep<T>(make: (lifetime: Lifetime) => T, options?: DepOptions<T>): Dep<T> {
  return define(NEW, make, options);
}

/** A dep that is built at its first read, or with its component if `eager`, and ends with that. */
export function lazyDep<T>(
  make: (lifetime: Lifetime) => T,
  options?: DepOptions<T> & { eager?: boolean },
): Dep<T> {
  return define(LAZY, make, options);
}

/**
 * A dep that its holders share. It is built at its first read, and ends with its last holder, or
 * `keepAlive` milliseconds later. The next read then builds it anew.
 */
export function rcDep<T>(
  make: (lifetime: Lifetime) => T,
  options?: DepOptions<T> & { keepAlive?: number },
): Dep<T> {
  return define(RC, make, options);
}

const NO_OPTIONS = {};

const define = <T>(
  species: number,
  make: (lifetime: Lifetime) => T,
  options: Options = NO_OPTIONS,
): Dep<T> => {
  const home = currentComponent();
  checkArgument('the factory', make);
  checkArgument('options', options);

  // With no holder to note, a built lazyDep is just its value. That lets disposers read it up to
  // the moment that it closes, which is after its component has ended.
  const dep: Dep<T> & Inner<Recipe> = () =>
    (species === LAZY && !current && recipe.instance && !recipe.building
      ? recipe.instance.output
      : read(recipe)) as T;
  const recipe: Recipe = (dep[INNER] = {
    species,
    make,
    options,
    read: dep,
    instance: undefined,
    building: undefined,
    home,
  });

  if (options.eager && home.busy) {
    // Reading it in the component's wire hook makes its failure the component's.
    const around = home.recipe!;
    (around.eagers ??= []).push(recipe);
    around.options = {
      ...around.options,
      wire: () => within(undefined, () => around.eagers!.forEach(read)),
    };
  }
  return dep;
};

/** The component whose builder is running. */
export const currentComponent = (): Life =>
  current?.recipe?.family ? current : fail('NO_COMPONENT');
