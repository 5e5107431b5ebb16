import type { Dep, Lifetime } from '@ninelives/api';
import { checkFunction, checkOptions } from '../basics/arguments.js';
import type { Options } from '../deps/instance.js';
import { currentComponent, DepRecipe, type DepKind, type Factory } from './dep-recipe.js';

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
  return define('newDep', make, options).dep as Dep<T>;
}

/** A dep that is built at its first read, or with its component if `eager`, and ends with that. */
export function lazyDep<T>(
  make: (lifetime: Lifetime) => T,
  options?: DepOptions<T> & { eager?: boolean },
): Dep<T> {
  const recipe = define('lazyDep', make, options);
  if (options?.eager) recipe.makeEager();
  return recipe.dep as Dep<T>;
}

/**
 * A dep that its holders share. It is built at its first read, and ends with its last holder, or
 * `keepAlive` milliseconds later. The next read then builds it anew.
 */
export function rcDep<T>(
  make: (lifetime: Lifetime) => T,
  options?: DepOptions<T> & { keepAlive?: number },
): Dep<T> {
  return define('rcDep', make, options).dep as Dep<T>;
}

const NO_OPTIONS = {};

function define(kind: DepKind, make: Factory, options: Options | undefined): DepRecipe {
  const component = currentComponent();
  checkFunction('the factory', make);
  checkOptions(options);
  return new DepRecipe(kind, component, make, options ?? NO_OPTIONS);
}
