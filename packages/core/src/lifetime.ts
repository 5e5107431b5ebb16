import type { Injector, Lifetime, OwnedLifetime } from '@ninelives/api';
import { now } from './clock.js';
import { current, fail, setCurrent } from './current.js';
import { ASYNC_DISPOSE, DISPOSE } from './disposable.js';
import { check, checkFunction } from './errors.js';
import { take } from './grace.js';
import { closed, hold, release } from './graph.js';
import { holdsOf } from './holds.js';
import { Life } from './life.js';
import { REALM, type Recipe } from './recipe.js';

/**
 * A `Lifetime` as users see it, and a frame of the read in progress. It is kept apart from its
 * `Life` because most newDeps hold nothing and end nothing, and so never need one. The members are
 * getters so that they work when destructured, at no cost to those who never ask for them.
 */
export class Scope implements Lifetime {
  life: Life | undefined = undefined;

  constructor(
    readonly recipe: Recipe | undefined,
    /** The scope that was current before this one. */
    public outer: Scope | undefined,
    /** How many factories and builders are running, this one included. */
    readonly depth: number,
    /** False until the factory has returned, or its promise has settled. */
    public settled: boolean,
  ) {}

  get ended(): boolean {
    return !!claim(this).sweep;
  }

  get signal(): AbortSignal {
    const life = claim(this);
    if (!life.controller) {
      life.controller = new AbortController();
      if (life.sweep) life.controller.abort();
    }
    return life.controller.signal;
  }

  get onDispose(): Lifetime['onDispose'] {
    return (cleanup) => {
      checkFunction(cleanup, 'cleanup');
      const life = claim(this);
      if (life.sweep) life.guard(cleanup);
      else life.cleanups!.push(cleanup);
    };
  }

  get run(): Lifetime['run'] {
    return (work) => {
      checkFunction(work, 'work');
      return within(claim(this), work);
    };
  }

  get open(): Lifetime['open'] {
    return (name, options) => openChild(claim(this), name, options?.signal);
  }

  /** What `Injector.injectWith` calls. */
  inject<D, T>(injector: Injector<D>, select: (delegate: D, lifetime: Lifetime) => T): T {
    checkFunction(select, 'select');
    const life = ownerOf(this);
    return allOrNothing(life, () => select(life.graph.delegateOf(injector), this));
  }
}

export class OwnedScope extends Scope implements OwnedLifetime {
  constructor(readonly name?: string) {
    super(undefined, undefined, 0, true);
  }

  get dispose(): OwnedLifetime['dispose'] {
    return () => {
      const life = this.life!;
      if (!life.sweep) release([life]);
      return closed(life.sweep!);
    };
  }

  [DISPOSE](): void {
    void this.dispose();
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }
}

/** The lifetime of the running injection, builder or factory. Throws `NO_LIFETIME` outside one. */
export function currentLifetime(): Lifetime {
  return current?.life?.scope ?? current ?? fail('NO_LIFETIME', 'currentLifetime()');
}

export function openChild(parent: Life, name?: string, signal?: AbortSignal): OwnedScope {
  check(name === undefined || typeof name === 'string', 'name to be a string');
  check(!signal || signal.addEventListener, 'signal to be an AbortSignal');
  const scope = new OwnedScope(name);
  hold(alive(parent), new Life(parent.graph, scope, parent), false);
  if (signal) endOnAbort(scope, signal);
  return scope;
}

function endOnAbort({ dispose, onDispose }: OwnedScope, signal: AbortSignal): void {
  if (signal.aborted) void dispose();
  signal.addEventListener('abort', dispose);
  onDispose(() => signal.removeEventListener('abort', dispose));
}

export function alive(life: Life): Life {
  if (life.sweep) {
    const { name, recipe } = life.scope as OwnedScope;
    if (recipe) fail('ENDED', '', recipe);
    fail('ENDED', name ?? 'lifetime');
  }
  return life;
}

/** Runs `work` with `life` current. */
export function within<T>(life: Life, work: () => T, depth = current?.depth ?? 0): T {
  const frame = new Scope(undefined, current, depth, true);
  frame.life = alive(life);
  setCurrent(frame);
  try {
    return work();
  } finally {
    setCurrent(frame.outer);
    frame.outer = undefined;
  }
}

/** Like `within`, but if `work` throws, gives back what it acquired. */
export function allOrNothing<T>(life: Life, work: () => T): T {
  const start = now();
  const cleanups = life.cleanups?.length ?? 0;
  try {
    return within(life, work);
  } catch (error) {
    if (!life.sweep) void life.cleanUp(cleanups);
    // A component keeps the lazyDeps that were built meanwhile, but not the children it opened.
    const acquired = holdsOf(life, start).filter((hold) => hold.uses || hold.held.parent);
    if (!life.sweep) release([], acquired);
    throw error;
  }
}

/** The life of a scope. That of a new instance is made here, and held by its reader. */
export function lifeOf(scope: Scope): Life {
  if (scope.life) return scope.life;
  const { kind, component, family } = scope.recipe!;
  const reader = scope.outer && lifeOf(scope.outer);
  // A provider that no registry was given, such as one made in a lazy chunk, serves its reader's.
  const realm = component?.graph ?? family!.provider[REALM] ?? reader!.graph;
  const life = new Life(realm, scope, family && realm.root);
  if (!scope.settled) life.users++; // It does not close under a factory that is still running.
  realm.watch?.('building', life);

  if (reader?.sweep || component?.sweep) release([life]);
  if (kind === 'lazyDep') hold(component!, life, false);
  if (reader) hold(reader, life);
  if (component) take(life, component);
  return life;
}

/** The life of a scope that something will end. Nothing ends a newDep that has no reader. */
export function ownerOf(scope: Scope | undefined, ...reading: Recipe[]): Life {
  let owner = scope;
  while (owner?.recipe?.kind === 'newDep') owner = owner.outer;
  return owner ? lifeOf(scope!) : fail('NO_LIFETIME', '', ...reading);
}

/** The life behind a `Lifetime` that is being used, marked as one that has to stay. */
function claim(scope: Scope): Life {
  const life = ownerOf(scope);
  life.cleanups ??= [];
  return life;
}
