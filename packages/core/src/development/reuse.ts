/*
 * A dep disposes what its factory returns. If that is not new each time, such as the singleton of
 * another container, the first instance to end closes it for all the others.
 */
import { targetOf } from '../values/tags.js';
import { RecentMap } from './recent-map.js';
import { depsBelow, type Instance as Reader } from './stand-ins.js';
import { declarationOf, warnOnce, type Subject } from './warn.js';

export type Instance = Reader & { readonly ended: boolean };

/** For each value that a dep is to dispose: that dep's declaration, until it has done so. */
const fates = /* @__PURE__ */ new RecentMap<object | 'disposed'>();

/** Warns if a value is closed, or will be by another instance of this dep, as after a refresh. */
export function checkReuse(instance: Instance, value: object): void {
  const { recipe, ended } = instance;
  const fate = fates.get(value);
  if (ended) {
    if (isOwner(instance, fate)) fates.set(value, 'disposed');
  } else if (fate === 'disposed') {
    warn(recipe, 'has already been disposed by Ninelives');
  } else if (fate === declarationOf(recipe)) {
    warn(recipe, 'is also that of an earlier instance, which will dispose it');
  } else if (isOwner(instance, fate)) {
    fates.set(value, declarationOf(recipe));
  }
}

/** A dep that passes a value on may have a `dispose` function too, for some part of its own. */
function isOwner(instance: Instance, fate: unknown): boolean {
  const { disposer, resolved } = instance;
  if (!disposer) return false;
  if (disposer.isMethod) return true;
  return !fate && !depsBelow(instance).some((dep) => dep.resolved === resolved);
}

/** To be called when a dep has ended. */
export function noteDisposal({ recipe, disposer, resolved }: Instance): void {
  if (!disposer) return;
  const value = targetOf(resolved as object);
  if (fates.get(value) === declarationOf(recipe)) fates.set(value, 'disposed');
}

function warn(recipe: Subject, fault: string): void {
  warnOnce(
    recipe,
    'reuse',
    () =>
      `the value of ${recipe.name()} ${fault}. If it is borrowed, such as a singleton, give the ` +
      'dep that first returns it { dispose: false }. If the factory opens it again each time, do ' +
      'the same, and close it in lifetime.onDispose.',
  );
}
