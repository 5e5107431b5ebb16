import type { Injector } from '@ninelives/api';
import { current, setCurrent } from './current.js';
import { startGrace, type Grace } from './grace.js';
import { Vertex, type Graph } from './graph.js';
import type { Hold } from './holds.js';
import type { Scope } from './lifetime.js';
import { forget } from './recipe.js';

/** What the lives of one registry share. */
export interface Realm extends Graph {
  /** Closes last of all. */
  root: Life;
  readonly onError: ((error: unknown) => void) | undefined;
  delegateOf<D>(injector: Injector<D>): D;
}

/** The vertex behind a lifetime, a component or a dep instance: what is to happen at its end. */
export class Life extends Vertex {
  declare readonly graph: Realm;
  /** What readers get, and what is disposed. The two differ for an async dep. */
  value: unknown = undefined;
  result: unknown = undefined;
  disposer: ((result: never) => unknown) | false | undefined = undefined;
  cleanups: (() => unknown)[] | undefined = undefined;
  controller: AbortController | undefined = undefined;
  /** The grace period that it was given when last unreached. */
  grace: Grace | undefined = undefined;
  /** For a component: the last hold that its builder took. */
  lastOfBuilder: Hold | undefined = undefined;
  /** How many newDeps with nothing to dispose it has read. */
  plainReads = 0;

  constructor(
    realm: Realm,
    readonly scope: Scope,
    parent?: Life,
  ) {
    super(realm, parent);
    scope.life = this;
  }

  spare(ring: Life[] | undefined): boolean {
    return !!(ring ?? this.scope.recipe?.options.keepAlive) && startGrace(ring ?? [this]);
  }

  /** A factory in flight is told at once, since its users may be waiting for it to give up. */
  interrupt(): void {
    if (!this.scope.settled) this.abort();
  }

  close(): Promise<unknown> | undefined {
    const { recipe } = this.scope;
    if (recipe) forget(recipe, this);
    this.abort();
    // The value may need what its factory set up until it has been disposed.
    const pending = this.disposer && this.guard(this.disposer, this.result);
    return pending ? pending.then(this.cleanUp.bind(this, 0)) : this.cleanUp(0);
  }

  /** Runs the cleanups that were added from an index on, newest first. */
  cleanUp(from: number): Promise<unknown> | undefined {
    let pending;
    while (this.cleanups && this.cleanups.length > from) {
      const outcome = this.guard(this.cleanups.pop()!);
      if (outcome) (pending ??= []).push(outcome);
    }
    return pending && Promise.all(pending);
  }

  /** Calls a disposer with no lifetime current. Its failure, now or later, goes to `onError`. */
  guard(
    dispose: (...value: never[]) => unknown,
    ...value: unknown[]
  ): Promise<unknown> | undefined {
    const outer = current;
    setCurrent(undefined);
    try {
      const outcome = dispose(...(value as never[])) as PromiseLike<unknown> | undefined;
      if (outcome?.then) return Promise.resolve(outcome).catch(this.report.bind(this));
    } catch (error) {
      this.report(error);
    } finally {
      setCurrent(outer);
    }
  }

  private abort(): void {
    if (this.controller) this.guard(abort, this.controller);
  }

  private report(error: unknown): void {
    try {
      (this.graph.onError ?? console.error)(error);
    } catch (failure) {
      console.error(failure, error);
    }
  }
}

const abort = (controller: AbortController) => controller.abort();
