import type { Dep } from '@ninelives/api';
import { badArgument, checkFunction } from '../basics/arguments.js';
import { fail } from '../basics/errors.js';
import { Wrapper } from '../components/component.js';
import { DepRecipe, recipeOf } from '../components/dep-recipe.js';
import type { ComponentWrapper } from '../components/provider.js';
import { current } from '../lifetimes/current.js';
import type { Handle } from '../lifetimes/handle.js';
import { disposeMethodOf } from '../values/disposables.js';
import { dispose, isUnclaimed, takeCharge, type Disposer } from '../values/disposer.js';
import { isPromise } from '../values/promises.js';
import { tagOf } from '../values/tags.js';
import { KeyedDep } from './keyed-dep.js';

type Replacement = (original: Dep<unknown>, key?: unknown) => unknown;

type ReplacementFor<Member> = [Member] extends [Dep<infer T>]
  ? (original: Member) => T
  : [Member] extends [(key: infer Key) => infer T]
    ? (original: Dep<T>, key: Key) => T
    : never;

/**
 * Replaces the factories of deps in a wrapper's components, for readers inside them too. Each dep
 * keeps its kind and options. Call it before the component is first read.
 *
 * A replacement that calls `original` takes over its value. If the replacement has no disposer of
 * its own, the original is disposed in its place. That of a `keyedDep` is also given the key.
 *
 * @example
 * ```ts
 * override(provider.app, { http: () => new FakeHttp(), avatar: (_, user) => `${user}.png` });
 * ```
 */
export function override<Component, Key>(
  wrapper: ComponentWrapper<Component, Key>,
  replacements: NoInfer<{
    [
      Name in keyof Component as Component[Name] extends (key: never) => unknown ? Name : never
    ]?: ReplacementFor<Component[Name]>;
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
    for (const [name, replace] of entries) replaceMember(name, deps?.[name], replace);
    return deps;
  };
}

function replaceMember(name: string, member: unknown, replace: Replacement): void {
  const target = recipeOf(member) ?? tagOf(member, KeyedDep);
  if (!target || target.component !== current) {
    badArgument(name, 'a dep that this component defines');
  }
  const isRead = target instanceof KeyedDep ? target.hasDefined : target.status !== 'unread';
  if (isRead) fail('TOO_LATE', `the builder has read ${name}`);
  if (target instanceof KeyedDep) replaceForEachKey(target, replace);
  else replaceFactory(target, replace);
}

function replaceForEachKey(keyed: KeyedDep, replace: Replacement): void {
  const { component, define } = keyed;
  keyed.define = (key) => {
    const earlier = component.recipe.depCount;
    const dep = define(key);
    const chosen = recipeOf(dep);
    if (!chosen) return dep; // It is for the keyedDep to refuse.

    // A dep that `define` only chose has other readers, who are to get the real one.
    const isOwn = chosen.component === component && chosen.ordinal > earlier;
    const recipe = isOwn ? chosen : new DepRecipe(chosen.kind, component, chosen.dep, {});
    replaceFactory(recipe, (original) => replace(original, key));
    return recipe.dep;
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
