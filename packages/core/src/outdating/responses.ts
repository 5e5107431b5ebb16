// What follows once things are stale: what is eager is rebuilt, and holders are told.
import type { DepRecipe } from '../components/dep-recipe.js';
import { end, release, together } from '../graph/release.js';
import { edgesFrom } from '../graph/vertex.js';
import { asRead } from '../lifetimes/after-read.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import type { OpenedLifetime } from '../lifetimes/opened.js';
import { keepSelected, Selection } from '../registry/create.js';
import { Delegate } from '../registry/registration.js';
import { isPromise } from '../values/promises.js';
import { isEagerDelegate, isEagerDep } from './eager.js';
import { disown } from './edges.js';
import { rebuild, respond } from './guards/index.js';
import { isEvicted, isFresh, isStale } from './state.js';

export function rebuildIfEager(thing: BaseLifetime): void {
  if (isEagerDep(thing)) rebuild(thing, thing.recipe, () => readAgain(thing.recipe));
  else if (isEagerDelegate(thing)) rebuild(thing, thing.scope!, () => remake(thing));
  else if (thing instanceof Delegate) disown(thing); // It may have been evicted meanwhile.
}

function readAgain(recipe: DepRecipe): unknown {
  if (!isFresh(recipe.component)) return undefined;
  const value = recipe.dep();
  if (!isPromise(value)) return undefined;
  const { instance } = recipe;
  return value.catch((error) => {
    // One that was given up in mid-flight has not failed.
    const wasGivenUp = instance && (isStale(instance) || isEvicted(instance));
    if (!recipe.component.ended && !wasGivenUp) throw error;
  });
}

/** Like `create`, it reads again before it lets go, so that what is not stale stays. */
function remake(delegate: Delegate): void {
  try {
    if (!delegate.ended) delegate.registration.prepare(delegate.scope!);
  } finally {
    disown(delegate);
  }
}

export function tell(holder: OpenedLifetime, isRefresh: boolean): void {
  const { registry, follower, onStale } = holder;
  if (holder instanceof Selection) return rebuild(holder, registry, () => selectAgain(holder));
  respond(holder, () => {
    if (holder.ended) return undefined;
    return follower ? follower.noteStale?.(isRefresh) : onStale?.();
  });
}

/** It is all one read, so that `old` has ended before it could be told of another invalidation. */
function selectAgain(old: Selection): unknown {
  if (old.ended) return undefined;
  return asRead(() => {
    let selected;
    try {
      selected = keepSelected(old.keeper, old.select);
    } catch (error) {
      releaseStale(old); // The rest is still to be kept.
      throw error;
    }
    end(old);
    return isPromise(selected) ? selected : undefined; // A rejection is a failure too.
  });
}

function releaseStale(selection: Selection): void {
  together(() => {
    for (const edge of edgesFrom(selection)) if (isStale(edge.held as BaseLifetime)) release(edge);
  });
}
