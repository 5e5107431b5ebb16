// What a binding may know of the refreshes that are under way, to show their status.
import type { Seam } from '@ninelives/api';
import { Instance } from '../deps/instance.js';
import { allUsedBy } from '../deps/users.js';
import { afterRead } from '../lifetimes/after-read.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { OpenedLifetime } from '../lifetimes/opened.js';
import { allUsersOfDeps } from './keeper.js';
import { outdatingIn } from './state.js';

/** Those of the deps that a lifetime holds, at any depth. */
export function progressUnder(lifetime: BaseLifetime): Seam.Refresh[] {
  const { refreshes, deferred } = outdatingIn(lifetime.registry);
  return [...allUsedBy(lifetime)].flatMap((used) => {
    const present = used instanceof Instance && used.recipe.instance;
    return (present && (refreshes.get(present) ?? deferred.get(present))) || [];
  });
}

/** Tells those who hold an instance of this dep, at any depth, that its refresh has moved on. */
export function announceProgress(instance: Instance): void {
  if (!instance.registry.tree.showsProgress) return;
  for (const user of allUsersOfDeps([instance])) {
    if (user instanceof OpenedLifetime) afterRead(() => user.follower?.noteProgress?.());
  }
}
