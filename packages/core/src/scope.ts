import type { Injector, Lifetime, OwnedLifetime } from '@ninelives/api';
import { checkArgument } from './arguments.js';
import { current, fail, within } from './current.js';
import { ASYNC_DISPOSE, DISPOSE } from './disposable.js';
import { end, hold, own } from './graph.js';
import { alive, Life, now, type Realm } from './life.js';
import { NEW, type Recipe } from './recipe.js';

/**
 * A `Lifetime` as users see it. It is kept apart from its `Life` because most newDeps hold nothing
 * and end nothing, and so never need one. The members are getters so that they work when
 * destructured, at no cost to those who never ask for them.
 */
export class Scope implements Lifetime {
  declare name?: string;
  life: Life | undefined = undefined;

  constructor(
    readonly recipe?: Recipe,
    /** For a newDep: the scope that read it. */
    readonly reader?: Scope,
    /** True until the factory has returned, or its promise has settled. */
    public busy = false,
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
      checkArgument('cleanup', cleanup);
      const life = claim(this);
      if (life.sweep) void life.guard(cleanup);
      else life.cleanups!.push(cleanup);
    };
  }

  get run(): Lifetime['run'] {
    return (work) => {
      checkArgument('work', work);
      alive(claim(this));
      return within(this, work);
    };
  }

  get open(): Lifetime['open'] {
    return (name, options) => {
      checkArgument('name', name);
      checkArgument('options', options);
      const signal = options?.signal;
      const parent = claim(this);
      const child = new OwnedScope(parent.graph, parent, name);
      if (signal) {
        const { dispose } = child;
        if (signal.aborted) void dispose();
        signal.addEventListener('abort', dispose);
        child.onDispose(() => signal.removeEventListener('abort', dispose));
      }
      return child;
    };
  }

  /** What `Injector.injectWith` calls. */
  inject<D, T>(injector: Injector<D>, select: (delegate: D, lifetime: Lifetime) => T): T {
    checkArgument('select', select);
    return allOrNothing(this, () => select(this.life!.graph.delegateOf(injector), this));
  }
}

export class OwnedScope extends Scope implements OwnedLifetime {
  declare life: Life;

  /** With no parent, it is a root. */
  constructor(realm: Realm, parent?: Life, name?: string) {
    super();
    this.name = name;
    const life = (this.life = new Life(realm, this));
    life.anchor = parent?.anchor ?? 1;
    if (parent) {
      own(alive(parent), life);
      life.pins--;
      realm.watcher?.built(life);
    }
  }

  get dispose(): OwnedLifetime['dispose'] {
    return () => end(this.life);
  }

  [DISPOSE](): void {
    void end(this.life);
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return end(this.life);
  }
}

/** The lifetime of the running injection, builder or factory. Throws `NO_LIFETIME` outside one. */
export function currentLifetime(): Lifetime {
  needOwner(current);
  return claim(current).scope;
}

export function lifeOf(scope: Scope): Life {
  return (scope.life ??= new Life(scope.recipe!.home!.graph, scope));
}

/** Makes sure that something will end a scope. Nothing ends a newDep that has no reader. */
export function needOwner(scope: Scope | undefined, ...reading: Recipe[]): asserts scope {
  while (scope?.recipe?.kind === NEW) scope = scope.reader;
  if (!scope) fail('NO_LIFETIME', '', ...reading);
}

/** The life behind a `Lifetime` that is being used. Having cleanups marks it as one to keep. */
function claim(scope: Scope): Life {
  needOwner(scope);
  if (!scope.life && !scope.busy) {
    // A newDep that seemed to need no life when its factory returned.
    const life = lifeOf(scope);
    const reader = claim(scope.reader!);
    life.pins--;
    if (reader.sweep) void end(life);
    else hold(reader, life);
  }
  const life = lifeOf(scope);
  life.cleanups ??= [];
  return life;
}

/** Runs `work` with `scope` current. If it throws, gives back what it acquired. */
export function allOrNothing<T>(scope: Scope, work: () => T): T {
  const life = alive(claim(scope));
  const start = now();
  const holds = life.holds.length;
  const cleanups = life.cleanups!.length;
  try {
    return within(scope, work);
  } catch (error) {
    for (const child of life.owned ?? [])
      if (child.born > start && !child.scope.recipe) void end(child);
    if (!life.sweep) {
      // All the rest passes to a stand-in, which ends.
      const standIn = new Life(life.graph, scope);
      standIn.anchor = life.anchor;
      standIn.holds = life.holds.splice(holds);
      standIn.cleanups = life.cleanups!.splice(cleanups);
      life.index = undefined;
      void end(standIn);
    }
    throw error;
  }
}
