import type { Dep } from '@ninelives/api';
import { disposerFor, targetOf } from './adopt.js';
import { checkArgument } from './arguments.js';
import type { ComponentWrapper } from './components.js';
import { current, fail } from './current.js';
import { disposerOf, isPromise } from './disposable.js';
import type { Life } from './life.js';
import { INNER, recipeOf, type Family, type Inner, type Recipe } from './recipe.js';

type Replacement = (original: Dep<unknown>) => unknown;

/**
 * Replaces the factories of deps in a wrapper's components, for readers inside them too. Each dep
 * keeps its kind and options. Call it before the component is first read.
 *
 * A replacement that calls `original` takes over its value. If the replacement has no disposer of
 * its own, the original is disposed in its place.
 *
 * @example
 * ```ts
 * override(provider.app, { http: () => new FakeHttp() });
 * ```
 */
export function override<Component, Key>(
  wrapper: ComponentWrapper<Component, Key>,
  replacements: NoInfer<{
    [Name in keyof Component as Component[Name] extends Dep<unknown> ? Name : never]?: (
      original: Component[Name],
    ) => Component[Name] extends Dep<infer T> ? T : never;
  }>,
): void {
  const family = (wrapper as Inner<Family> | undefined)?.[INNER];
  if (!family?.build) fail('BAD_ARGUMENT', 'expected a component wrapper');
  if (!replacements) fail('BAD_ARGUMENT', 'expected replacements, by dep name');
  const entries = Object.entries(replacements as Record<string, Replacement>);
  for (const [name, replace] of entries) checkArgument(`the replacement for ${name}`, replace);
  for (const recipe of Object.values(family.table)) {
    if (!recipe.instance!.sweep) fail('TOO_LATE', 'the component is alive', recipe);
  }

  const { build } = family;
  family.build = (key) => {
    const deps = build(key) as Record<string, unknown> | undefined;
    for (const [name, replace] of entries) {
      const recipe = recipeOf(deps?.[name]);
      if (!recipe || recipe.home !== current) {
        fail('BAD_ARGUMENT', `expected ${name} to be a dep that this component defines`);
      }
      if (recipe.building !== undefined) fail('TOO_LATE', `the builder has read ${name}`);
      replaceFactory(recipe, replace);
    }
    return deps;
  };
}

function replaceFactory(recipe: Recipe, replace: Replacement): void {
  const { make, options } = recipe;
  recipe.make = (life: Life) => {
    let takenOver = false;
    const replacement = replace(() => {
      const call = () => make(life as never);
      const original = current === life ? call() : life.run(call);
      const disposer = whenResolved(original, (value) => disposerFor(life, value));
      if (disposer) {
        life.onDispose(
          () => takenOver || whenResolved(disposer, (end) => end && (end as () => unknown)()),
        );
      }
      return original;
    });
    whenResolved(replacement, (value) => {
      const disposesItself = disposerOf(value) && !life.graph.inCharge.has(targetOf(value));
      takenOver = !!(options.dispose ?? disposesItself);
    });
    return replacement;
  };
}

/** A rejection is for the dep's readers to handle, so it gives nothing here. */
function whenResolved(value: unknown, then: (result: unknown) => unknown): unknown {
  return isPromise(value) ? value.then(then, () => {}) : then(value);
}
