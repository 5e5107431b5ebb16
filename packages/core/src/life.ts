import type { Injector, Lifetime, OwnedLifetime } from '@ninelives/api';
import { checkArgument } from './arguments.js';
import { current, fail, within } from './current.js';
import { ASYNC_DISPOSE, DISPOSE } from './disposable.js';
import { startGrace, wake } from './grace.js';
import { end, own, type Graph, type Sweep, type Vertex } from './graph.js';
import { forget, NEW, type Recipe } from './recipe.js';

/** A registry, as its lives see it. */
export interface Realm extends Graph {
  readonly root: Life;
  readonly provider: unknown;
  readonly options: { parent?: unknown; onError?: (error: unknown) => void };
  /** The disposables that some dep is in charge of. Shared with the registry's relatives. */
  readonly inCharge: WeakSet<object>;
  watcher: Watcher | undefined;
  delegateOf<D>(injector: Injector<D>): D;
}

/** Told of each step while the registry is observed. */
export interface Watcher {
  building(life: Life): void;
  built(life: Life): void;
  failed(life: Life, error: unknown): void;
  held(held: Life, holder: Life): void;
  closing(life: Life): void;
  closed(life: Life): void;
}

let clock = 0;

export const now = (): number => ++clock;

/**
 * The vertex behind an opened lifetime, a component or a dep instance, and the `Lifetime` that users
 * get for it. Those members are getters, so that they work when destructured.
 */
export class Life implements Vertex, Lifetime {
  born = now();
  index: Set<Life> | undefined;
  owned: Set<Life> | undefined;
  owner: Life | undefined;
  sweep: Sweep | undefined;
  /** What readers get, and what hooks get. The two differ for an async dep. */
  output: unknown;
  resolved: unknown;
  disposer: (() => unknown) | false | undefined;
  cleanups: (() => unknown)[] | undefined;
  controller: AbortController | undefined;
  /** The lifetime that holds it for its keepAlive period. */
  grace: Life | undefined;
  refs = 0;
  anchor: 0 | 1 = 0;
  users = 0;
  pins = 1;
  suspect: boolean | undefined;
  /** True until its factory has returned, or the promise of that has settled. */
  busy: boolean | undefined;
  declare name?: string;

  constructor(
    readonly graph: Realm,
    public holds: Life[],
    readonly recipe?: Recipe,
    /** For a newDep: the life that read it. */
    readonly reader?: Life,
  ) {
    // All are set now, so that every life has the same shape.
    this.index = this.owned = this.owner = this.sweep = this.grace = this.suspect = undefined;
    this.output = this.resolved = this.disposer = this.cleanups = this.busy = undefined;
    this.controller = undefined;
  }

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
      return within(alive(claim(this)), work);
    };
  }

  get open(): Lifetime['open'] {
    return (name, options) => {
      checkArgument('name', name);
      checkArgument('options', options);
      const child = new OwnedLife(this.graph, claim(this), name);
      const signal = options?.signal;
      if (signal) {
        const dispose = child.dispose;
        signal.addEventListener('abort', dispose);
        child.onDispose(() => signal.removeEventListener('abort', dispose));
        if (signal.aborted) void dispose();
      }
      return child;
    };
  }

  /** What `Injector.injectWith` calls. */
  inject<D, T>(injector: Injector<D>, select: (delegate: D, lifetime: Lifetime) => T): T {
    checkArgument('select', select);
    return allOrNothing(claim(this), () => select(this.graph.delegateOf(injector), this));
  }

  /** A period is of use only if the life could be read during it. */
  pleads(): unknown {
    return (
      this.recipe?.options.keepAlive &&
      this.recipe.options.maxIdle !== 0 &&
      !this.recipe.home?.sweep &&
      !this.graph.root.suspect
    );
  }

  spare(): Life | undefined {
    return startGrace(this);
  }

  /** Aborts the signal. A factory in flight hears before closing: its users may be waiting for it. */
  interrupt(closing?: boolean): void {
    if (this.controller && (closing || this.busy)) void this.guard(() => this.controller!.abort());
  }

  close(): Promise<unknown> | undefined {
    this.graph.watcher?.closing(this);
    forget(this);
    wake(this);
    this.interrupt(true);
    // The value may need what its factory set up until it has been disposed.
    const pending = this.disposer && this.guard(this.disposer);
    return pending ? pending.then(() => this.cleanUp()) : this.cleanUp();
  }

  /** Calls a disposer with no lifetime current. Its failure, now or later, goes to `onError`. */
  guard(dispose: () => unknown): Promise<unknown> | undefined {
    try {
      const outcome = within(undefined, dispose) as PromiseLike<unknown> | undefined;
      if (outcome?.then) return Promise.resolve(outcome).catch((error) => this.report(error));
    } catch (error) {
      this.report(error);
    }
  }

  private report(error: unknown): void {
    try {
      (this.graph.options.onError ?? console.error)(error);
    } catch (failure) {
      console.error(failure, error);
    }
  }

  private cleanUp(): Promise<unknown> | undefined {
    let all;
    while (this.cleanups?.length) {
      const pending = this.guard(this.cleanups.pop()!);
      if (pending) all = Promise.all([all, pending]);
    }
    return all;
  }
}

export class OwnedLife extends Life implements OwnedLifetime {
  /** With no parent, it is a root. */
  constructor(realm: Realm, parent: Life | undefined, name?: string) {
    super(realm, []);
    this.name = name;
    this.anchor = parent?.anchor ?? 1;
    if (parent) {
      own(alive(parent), this);
      this.pins--;
      realm.watcher?.built(this);
    }
  }

  get dispose(): OwnedLifetime['dispose'] {
    return () => end(this);
  }

  [DISPOSE](): void {
    void end(this);
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return end(this);
  }
}

/** The lifetime of the running injection, builder or factory. Throws `NO_LIFETIME` outside one. */
export function currentLifetime(): Lifetime {
  return current ? claim(current) : fail('NO_LIFETIME', 'currentLifetime()');
}

export const alive = (life: Life): Life =>
  life.sweep ? fail('ENDED', life.name, life.recipe) : life;

/** Makes sure that something will end a life. Nothing ends a newDep that has no reader. */
export const needOwner = (life: Life | undefined, reading?: Recipe): void => {
  while (life?.recipe?.species === NEW) life = life.reader;
  if (!life) fail('NO_LIFETIME', '', reading);
};

/** The life that answers for a `Lifetime` in use. Having cleanups marks it as one to keep. */
const claim = (life: Life): Life => {
  needOwner(life);
  // A newDep that had nothing to end has left its affairs to its reader.
  while (life.reader && !(life.busy || life.refs || life.sweep)) life = life.reader;
  life.cleanups ??= [];
  return life;
};

/** Runs `work` with `life` current. If it throws, gives back what it acquired. */
export const allOrNothing = <T>(life: Life, work: () => T): T => {
  const start = now();
  const holds = alive(life).holds.length;
  const cleanups = life.cleanups?.length ?? 0;
  try {
    return within(life, work);
  } catch (error) {
    for (const child of life.owned ?? []) if (child.born > start && !child.recipe) void end(child);
    if (!life.sweep) {
      // All the rest passes to a stand-in, which ends.
      const standIn = new Life(life.graph, life.holds.splice(holds), undefined, life);
      standIn.anchor = life.anchor;
      standIn.cleanups = life.cleanups?.splice(cleanups);
      life.index = undefined;
      void end(standIn);
    }
    throw error;
  }
};
