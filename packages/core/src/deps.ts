import type { Dep, Lifetime } from '@ninelives/api';
import { build, share } from './build.js';
import { current, fail } from './current.js';
import { check, checkFunction } from './errors.js';
import { take } from './grace.js';
import { alive, lifeOf, ownerOf } from './lifetime.js';
import { Recipe, type Options, type Tagged } from './recipe.js';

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
  const recipe = define('newDep', make, options);
  const component = recipe.component!;
  return tag(recipe, () => {
    // A dep of the same component has held it already.
    if (current?.recipe?.component !== component) {
      alive(component);
      if (current) take(alive(lifeOf(current)), component);
    }
    return build(recipe) as T;
  });
}

/** A dep that is built at its first read, or with its component if `eager`, and ends with that. */
export function lazyDep<T>(
  make: (lifetime: Lifetime) => T,
  options?: DepOptions<T> & { eager?: boolean },
): Dep<T> {
  const recipe = define('lazyDep', make, options);
  const component = recipe.component!;
  const read = () => {
    const { instance } = recipe;
    // Disposers may read it up to the moment that it closes, which is after its component's end.
    if (instance && !current && !recipe.building) return instance.value as T;
    alive(component);
    return share(recipe) as T;
  };
  if (options?.eager && !component.scope.settled) readWhenBuilt(component.scope.recipe!, read);
  return tag(recipe, read);
}

/**
 * A dep that its holders share. It is built at its first read, and ends with its last holder, or
 * `keepAlive` milliseconds later. The next read then builds it anew.
 */
export function rcDep<T>(
  make: (lifetime: Lifetime) => T,
  options?: DepOptions<T> & { keepAlive?: number },
): Dep<T> {
  const recipe = define('rcDep', make, options);
  return tag(recipe, () => {
    alive(recipe.component!);
    ownerOf(current, recipe);
    return share(recipe) as T;
  });
}

const NO_OPTIONS: Options = {};

export function checkOptions(options: Options): void {
  const { dispose, wire, init, keepAlive = 0, maxIdle = 0 } = options;
  if (dispose) checkFunction(dispose, 'dispose');
  if (wire) checkFunction(wire, 'wire');
  if (init) checkFunction(init, 'init');
  check(keepAlive === +keepAlive && keepAlive >= 0, 'keepAlive to be 0 or more');
  check(maxIdle >= 0, 'maxIdle to be 0 or more');
}

function define(kind: Recipe['kind'], make: Recipe['make'], options?: Options): Recipe {
  const component = current?.life;
  if (!component?.scope.recipe?.family) fail('NO_COMPONENT', kind);
  checkFunction(make, 'the factory');
  if (options) checkOptions(options);
  return new Recipe(kind, make, options ?? NO_OPTIONS, component, undefined);
}

function tag<T>(recipe: Recipe, read: Dep<T> & Tagged): Dep<T> {
  read.recipe = recipe;
  return (recipe.read = read);
}

/** Eager deps are read as their component's wire hook, so that a failure undoes the component. */
function readWhenBuilt(component: Recipe, read: Dep<unknown>): void {
  const { options } = component;
  component.options = {
    ...options,
    wire(value) {
      options.wire?.(value);
      read();
    },
  };
}
