import type { Instance } from '../deps/instance.js';
import { allUsersOf, usersOf } from '../deps/users.js';
import { end, release } from '../graph/release.js';
import { edgesTo, link, tick } from '../graph/vertex.js';
import { asRead } from '../lifetimes/after-read.js';
import type { BaseLifetime, Registry } from '../lifetimes/lifetime.js';
import { OpenedLifetime } from '../lifetimes/opened.js';
import { isEvicted } from './state.js';

/**
 * A child of the instance that a refresh replaces, which holds the successor. So a build is aborted if
 * the old instance ends, and a successor lasts until the old one's holders have moved.
 */
export class Keeper extends OpenedLifetime {
  constructor(readonly owner: Instance) {
    super('refresh', owner.registry, owner);
    link(owner, this, 'owns');
  }
}

/** Holds the old instance while its holders are told, since one may let go before it reads again. */
export class Bridge extends OpenedLifetime {
  constructor({ root }: Registry) {
    super('refresh', root.registry, root);
    link(root, this, 'owns');
  }
}

/** Has reads give `successor` from now on, and calls `outdate` to make `old` stale. */
export function takeOver<T>(old: Instance, successor: Instance, outdate: () => T): T {
  const bridge = new Bridge(old.registry);
  const span = link(bridge, old, 'uses');
  try {
    return asRead(() => {
      const { recipe } = successor;
      recipe.instance = successor;
      if (recipe.kind === 'lazyDep' && !isEvicted(successor)) {
        link(recipe.component!, successor, 'owns');
      }
      passKeepersOn(old, successor);
      // Newer than the successor, so that they don't hold it back when all of them end.
      for (const keeper of usersOf(successor)) if (keeper instanceof Keeper) keeper.born = tick();
      return outdate();
    });
  } finally {
    release(span);
    end(bridge);
  }
}

/** A holder that never moves keeps its own instance and the newest, and none between. */
function passKeepersOn(old: Instance, successor: Instance): void {
  for (const edge of edgesTo(old)) {
    if (!(edge.holder instanceof Keeper)) continue;
    edge.holder.hold(successor);
    release(edge);
  }
}

/** These instances, and all that uses them at any depth, or uses one that they have replaced. */
export function allUsersOfDeps(instances: readonly Instance[]): Set<BaseLifetime> {
  return allUsersOf(instances, (user) => (user instanceof Keeper ? user.owner : undefined));
}
