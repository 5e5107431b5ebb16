// What has been evicted is not built again for nobody, so it is eager no more.
import { DepRecipe } from '../components/dep-recipe.js';
import { Instance } from '../deps/instance.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { Delegate } from '../registry/registration.js';
import { isEvicted } from './state.js';

export function isEagerDelegate(thing: BaseLifetime): thing is Delegate {
  return thing instanceof Delegate && !!thing.registration.terms.eager && !isEvicted(thing);
}

export function isEagerDep(thing: BaseLifetime): thing is Instance & { recipe: DepRecipe } {
  if (!(thing instanceof Instance && thing.recipe instanceof DepRecipe)) return false;
  return !!thing.recipe.isEager && !isEvicted(thing);
}
