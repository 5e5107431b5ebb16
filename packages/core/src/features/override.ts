import type { Dep } from '@ninelives/api';
import { badArgument, checkFunction } from '../basics/arguments.js';
import { fail } from '../basics/errors.js';
import { Wrapper } from '../components/component.js';
import { recipeOf, type DepRecipe } from '../components/dep-recipe.js';
import type { ComponentWrapper } from '../components/provider.js';
import { current } from '../lifetimes/current.js';
import type { Handle } from '../lifetimes/handle.js';
import { disposeMethodOf } from '../values/disposables.js';
import { dispose, isUnclaimed, takeCharge, type Disposer } from '../values/disposer.js';
import { isPromise } from '../values/promises.js';
import { tagOf } from '../values/tags.js';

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
  const target = tagOf(wrapper, Wrapper) ?? badArgument('wrapper', 'a component wrapper');
  if (!replacements) badArgument('replacements', 'an object, by dep name');
  const entries = Object.entries(replacements as Record<string, Replacement>);
  for (const [name, replace] of entries) checkFunction(`the replacement for ${name}`, replace);
  for (const recipe of target.table.entries.values()) {
    if (recipe.instance!.state === 'open') fail('TOO_LATE', 'the component is alive', recipe);
  }

  const { build } = target;
  target.build = (key) => {
    const deps = build(key) as Record<string, unknown> | undefined;
    for (const [name, replace] of entries) {
      const recipe = recipeOf(deps?.[name]);
      if (!recipe || recipe.component !== current) {
        badArgument(name, 'a dep that this component defines');
      }
      if (recipe.status !== 'unread') fail('TOO_LATE', `the builder has read ${name}`);
      replaceFactory(recipe, replace);
    }
    return deps;
  };
}

function replaceFactory(recipe: DepRecipe, replace: Replacement): void {
  const { make, options } = recipe;
  recipe.make = (lifetime) => {
    const instance = (lifetime as Handle).seam();
    const { custody } = instance.registry.tree;
    let isTakenOver = false;

    function original(): unknown {
      const value = current === instance ? make(lifetime) : lifetime.run(() => make(lifetime));
      const disposer = whenResolved(value, (resolved) =>
        takeCharge(
          custody,
          resolved,
          disposeMethodOf(resolved),
          options.dispose,
          instance.firstHold,
        ),
      );
      if (disposer) lifetime.onDispose(() => whenResolved(disposer, endOriginal));
      return value;
    }

    function endOriginal(found: unknown): unknown {
      const disposer = found as Disposer | undefined;
      if (disposer && !isTakenOver) return dispose(custody, disposer);
      if (disposer?.charge) custody.delete(disposer.charge);
    }

    const replacement = replace(original);
    whenResolved(replacement, (value) => {
      isTakenOver =
        options.dispose === undefined ? isUnclaimed(custody, value) : options.dispose !== false;
    });
    return replacement;
  };
}

/** A rejection is for the dep's readers to handle, so it gives nothing here. */
function whenResolved(value: unknown, then: (result: unknown) => unknown): unknown {
  return isPromise(value) ? value.then(then, () => {}) : then(value);
}
