import type { Injector } from '@ninelives/api';
import { fail, within } from './current.js';
import { end, hold, type Graph, type Sweep, type Vertex } from './graph.js';
import { forget } from './recipe.js';
import type { OwnedScope, Scope } from './scope.js';

/** A registry, as its lives see it. */
export interface Realm extends Graph {
  readonly root: Life;
  readonly options: { parent?: unknown; onError?: (error: unknown) => void };
  watcher: Watcher | undefined;
  delegateOf<D>(injector: Injector<D>): D;
}

/** Told of each step while the registry is observed. */
export interface Watcher {
  held(held: Life, holder: Life): void;
  closed(life: Life): void;
  building(scope: Scope): void;
  built(life: Life): void;
  failed(life: Life, error: unknown): void;
  closing(life: Life): void;
}

/** The name of the lifetimes that a registry opens for itself. */
export const UNLISTED = '\0';

let clock = 0;

export const now = (): number => ++clock;

/** The vertex behind a lifetime, a component or a dep instance: what is to happen at its end. */
export class Life implements Vertex {
  born = now();
  holds: Life[] = [];
  index: Set<Life> | undefined = undefined;
  owned: Set<Life> | undefined = undefined;
  owner: Life | undefined = undefined;
  refs = 0;
  anchor: 0 | 1 = 0;
  pins = 1;
  suspect = false;
  spared = false;
  users = 0;
  sweep: Sweep | undefined = undefined;

  /** What readers get, and what is disposed. The two differ for an async dep. */
  output: unknown = undefined;
  result: unknown = undefined;
  disposer: ((result: never) => unknown) | false | undefined = undefined;
  cleanups: (() => unknown)[] | undefined = undefined;
  controller: AbortController | undefined = undefined;
  /** The lifetime that holds it for its keepAlive period. */
  grace: Life | undefined = undefined;

  constructor(
    readonly graph: Realm,
    readonly scope: Scope,
  ) {}

  pleads(): unknown {
    return this.scope.recipe?.options.keepAlive && !this.graph.root.suspect;
  }

  /** Starts the keepAlive period. If that makes too many idle, returns the oldest period. */
  spare(): Life | undefined {
    const { options, family } = this.scope.recipe!;
    const scope = this.graph.root.scope.open(UNLISTED) as OwnedScope;
    const grace = scope.life;
    grace.output = Date.now() + options.keepAlive!; // For an inspection's countdown.
    this.grace = grace;
    hold(grace, this);
    // A longer delay (24.8 days) would overflow and fire at once.
    const timer =
      options.keepAlive! < 2 ** 31 ? setTimeout(end, options.keepAlive, grace) : undefined;
    timer?.unref?.();
    scope.onDispose(() => {
      clearTimeout(timer);
      family?.idle.delete(grace);
    });
    if (family && family.idle.add(grace).size > options.maxIdle!) {
      const [oldest] = family.idle;
      family.idle.delete(oldest!);
      return oldest;
    }
  }

  /** Calls off the keepAlive period, if one is running. */
  wake(): void {
    const { grace } = this;
    this.grace = undefined;
    this.spared = false;
    if (grace) void end(grace);
  }

  /** A factory in flight is told at once, since its users may be waiting for it to give up. */
  interrupt(): void {
    if (this.scope.busy) this.cancel();
  }

  close(): Promise<unknown> | undefined {
    const { disposer, result } = this;
    this.graph.watcher?.closing(this);
    forget(this);
    this.wake();
    this.cancel();
    // The value may need what its factory set up until it has been disposed.
    const pending = disposer && this.guard(() => disposer(result as never));
    return pending ? pending.then(() => this.cleanUp()) : this.cleanUp();
  }

  /** Calls a disposer with no lifetime current. Its failure, now or later, goes to `onError`. */
  guard(dispose: () => unknown): Promise<unknown> | undefined {
    const report = (error: unknown) => {
      try {
        (this.graph.options.onError ?? console.error)(error);
      } catch (failure) {
        console.error(failure, error);
      }
    };
    try {
      const outcome = within(undefined, dispose) as PromiseLike<unknown> | undefined;
      if (outcome?.then) return Promise.resolve(outcome).catch(report);
    } catch (error) {
      report(error);
    }
  }

  private cleanUp(): Promise<unknown> | undefined {
    if (!this.cleanups?.length) return;
    const pending = this.cleanups.splice(0).reverse().map(this.guard, this);
    if (pending.some(Boolean)) return Promise.all(pending);
  }

  private cancel(): void {
    if (this.controller) this.guard(() => this.controller!.abort());
  }
}

export function alive(life: Life): Life {
  const { recipe, name } = life.scope;
  if (life.sweep) fail('ENDED', name, ...(recipe ? [recipe] : []));
  return life;
}
