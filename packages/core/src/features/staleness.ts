/*
 * An invalidation has three steps. It marks all that was built from its targets, by following the
 * edges upward; no user code runs meanwhile. It retires what it marked, so that only holders keep it.
 * Then it rebuilds what is eager, and tells the opened lifetimes.
 */
import { DepRecipe } from '../components/dep-recipe.js';
import { Instance } from '../deps/instance.js';
import { release, together } from '../graph/release.js';
import { edgesTo, type Vertex } from '../graph/vertex.js';
import { afterRead } from '../lifetimes/after-read.js';
import { OpenedLifetime } from '../lifetimes/lifetime.js';
import { Delegate } from '../registry/registration.js';
import { isPromise } from '../values/promises.js';
import { rebuild, respond } from './runaway.js';

type Stale = Instance | Delegate;

export function makeStale(candidates: (Instance | undefined)[]): void {
  const targets = candidates.filter((target): target is Instance => !!target && isFresh(target));
  const { stale, holders } = mark(targets);
  const replaced = stale.filter(isReplaced);
  for (const thing of replaced) thing.forget();
  for (const thing of stale) thing.registry.watcher?.stale(thing, thing.staleBecause!);

  together(() => {
    for (const thing of stale) {
      if (thing instanceof Instance && thing.period?.idler === thing) thing.period.cancel();
    }
    for (const thing of replaced) if (!isEagerDelegate(thing)) disown(thing);
  });

  afterRead(() => {
    replaced.forEach(rebuildIfEager);
    holders.forEach(tell);
  });
}

export function isFresh(thing: Stale): boolean {
  return thing.state === 'open' && !thing.staleBecause;
}

/** Staleness passes from what is used to its user, and stops at opened lifetimes. */
function mark(targets: Instance[]): { stale: Stale[]; holders: Set<OpenedLifetime> } {
  const stale: Stale[] = [];
  const holders = new Set<OpenedLifetime>();

  function reach(user: Vertex, cause: Instance): void {
    if (user instanceof OpenedLifetime) {
      holders.add(user);
    } else if ((user instanceof Instance || user instanceof Delegate) && isFresh(user)) {
      user.staleBecause = cause;
      user.registry.tree.hasInvalidated = true;
      stale.push(user);
    }
  }

  for (const target of targets) reach(target, target);
  for (const thing of stale) {
    const cause = thing.staleBecause!;
    for (const edge of edgesTo(thing)) if (edge.kind === 'uses') reach(edge.holder, cause);
    // It is still being built, and its reader is about to hold it.
    if (thing instanceof Instance && thing.reader) reach(thing.reader, cause);
  }
  return { stale, holders };
}

/** A stale component goes on serving its holders, so its deps keep their instances. */
function isReplaced(thing: Stale): boolean {
  if (thing instanceof Delegate || thing.staleBecause === thing) return true;
  return !thing.recipe.component?.staleBecause;
}

function disown(thing: Stale): void {
  if (thing.state !== 'open') return;
  for (const edge of edgesTo(thing)) if (edge.kind === 'owns') release(edge);
}

function isEagerDelegate(thing: Stale): thing is Delegate {
  return thing instanceof Delegate && !!thing.registration.terms.eager;
}

function rebuildIfEager(thing: Stale): void {
  if (isEagerDelegate(thing)) {
    rebuild(thing.registry, thing.scope!, () => remake(thing));
  } else if (thing instanceof Instance && thing.recipe instanceof DepRecipe) {
    const { recipe } = thing;
    if (recipe.isEager) rebuild(thing.registry, recipe, () => readAgain(recipe));
  }
}

function readAgain(recipe: DepRecipe): unknown {
  if (!isFresh(recipe.component)) return undefined;
  const value = recipe.dep();
  if (!isPromise(value)) return undefined;
  const { instance } = recipe;
  return value.catch((error) => {
    // One that was given up in mid-flight has not failed.
    if (recipe.component.state === 'open' && !instance?.staleBecause) throw error;
  });
}

/** Like `create`, it reads again before it lets go, so that what is not stale stays. */
function remake(delegate: Delegate): void {
  try {
    if (delegate.state === 'open') delegate.registration.prepare(delegate.scope!);
  } finally {
    disown(delegate);
  }
}

function tell(holder: OpenedLifetime): void {
  const { registry, kind, onStale } = holder;
  const response = () => (holder.state === 'open' ? onStale?.() : undefined);
  if (kind === 'create') rebuild(registry, registry, response);
  else respond(registry, response);
}
