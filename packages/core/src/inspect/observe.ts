import type { Registry } from '@ninelives/api';
import { InjectionError } from '../errors.js';
import type { Life, Realm, Watcher } from '../life.js';
import { NEW } from '../recipe.js';
import { describerFor, isGrace, isRoot, isStandIn, isUncommitted, isUnlisted } from './node.js';
import { realmOf, type NodeInfo } from './node.js';
import { reach } from './reach.js';

/** A step in the life of a node. */
export interface RegistryEvent {
  readonly type: 'created' | 'held' | 'released' | 'disposed' | 'failed';
  readonly node: NodeInfo;
  /** As `performance.now()` counts. */
  readonly time: number;
  /** Milliseconds that the factory or the disposers took, waiting included. */
  readonly duration?: number;
  /** For `held` and `released`. */
  readonly holder?: NodeInfo;
  /** For `failed`: what the factory, the builder or a hook threw. */
  readonly error?: unknown;
  /** For `disposed`, in development: only renders that never committed had a use for it. */
  readonly wasted?: true;
}

type Listener = (event: RegistryEvent) => unknown;
type Timing = Pick<RegistryEvent, 'duration'>;

/**
 * Calls `listener` at each step in the lives of a registry's own lifetimes, components and deps. It
 * runs with no lifetime current, and what it throws goes to the registry's `onError`.
 *
 * @returns A function that stops the calls.
 */
export function observe(registry: Registry, listener: (event: RegistryEvent) => void): () => void {
  const realm = realmOf(registry);
  if (typeof listener !== 'function') {
    throw new InjectionError('BAD_ARGUMENT', 'expected the listener to be a function');
  }
  const { listeners } = (realm.watcher ??= new Reporter(realm)) as Reporter;
  const own: Listener = (event) => listener(event);
  listeners.add(own);
  return () => {
    if (listeners.delete(own) && !listeners.size) realm.watcher = undefined;
  };
}

/** Turns the steps of the core into events, leaving out the lives that are no nodes. */
class Reporter implements Watcher {
  readonly listeners = new Set<Listener>();
  private readonly describe: (life: Life) => NodeInfo;
  private readonly starts = new WeakMap<Life, number>();
  /** newDeps that nothing holds yet, with their timings. Those with nothing to dispose stay so. */
  private readonly unheld = new WeakMap<Life, Timing>();
  /** Reached by a lifetime that served its purpose, and by one whose render was thrown away. */
  private readonly served: WeakSet<Life>;
  private readonly abandoned = new WeakSet<Life>();

  constructor(private readonly realm: Realm) {
    this.describe = describerFor(realm);
    // Who used these earlier is unknown, so they get the benefit of the doubt.
    this.served = new WeakSet(reach([realm.root], (life) => !isUncommitted(life)));
  }

  building(life: Life): void {
    this.starts.set(life, performance.now());
    if (life.recipe!.species === NEW) this.unheld.set(life, {});
  }

  built(life: Life): void {
    if (this.unheld.has(life)) this.unheld.set(life, this.timed(life));
    else this.emit('created', life, this.timed(life));
  }

  failed(life: Life, error: unknown): void {
    this.emit('failed', life, { ...this.timed(life), error });
  }

  held(life: Life, holder: Life): void {
    const timing = this.unheld.get(life);
    if (timing) {
      this.unheld.delete(life);
      for (const held of life.holds) this.emitHold('held', held, life);
      if (!life.busy) this.emit('created', life, timing);
    }
    this.emitHold('held', life, holder);
  }

  closing(life: Life): void {
    this.starts.set(life, performance.now());
    if (life.recipe || isGrace(life) || (isStandIn(life) && !life.reader)) return;
    const marks = isUncommitted(life.reader ?? life) ? this.abandoned : this.served;
    const used = [life];
    for (const next of used) {
      if (marks.has(next) && next !== life) continue;
      marks.add(next);
      for (const held of next.holds) if (held.recipe) used.push(held);
    }
  }

  closed(life: Life): void {
    if (!isStandIn(life) && !life.busy) {
      const wasted = this.abandoned.has(life) && !this.served.has(life);
      this.emit('disposed', life, { ...this.timed(life), ...(wasted && { wasted }) });
    }
    for (const held of life.holds) this.emitHold('released', held, life);
  }

  private timed(life: Life): Timing {
    const start = this.starts.get(life);
    return start === undefined ? {} : { duration: performance.now() - start };
  }

  private emitHold(type: 'held' | 'released', life: Life, holder: Life): void {
    const structural = !life.recipe || life === holder.recipe?.home;
    if (isStandIn(holder) && !holder.reader) return;
    if (structural || isGrace(holder) || this.unheld.has(holder)) return;
    this.emit(type, life, { holder: this.describe(holder) });
  }

  private emit(type: RegistryEvent['type'], life: Life, rest: Partial<RegistryEvent>): void {
    if (isRoot(life) || isUnlisted(life)) return;
    const event = { type, node: this.describe(life), time: performance.now(), ...rest };
    for (const listener of [...this.listeners]) {
      if (this.listeners.has(listener)) void this.realm.root.guard(() => listener(event));
    }
  }
}
