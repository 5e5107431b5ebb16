import type { Registry } from '@ninelives/api';
import { InjectionError } from '../basics/errors.js';
import { uses } from '../graph/vertex.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import type { WatcherOf } from '../lifetimes/registry.js';
import type { RegistryState } from '../registry/state.js';
import { describerFor, type Describe } from './describe.js';
import {
  isInstance,
  isNode,
  isUncommitted,
  reach,
  stateBehind,
  usedLifetimes,
} from './lifetimes.js';
import type { NodeInfo } from './node.js';

/** A step in the life of a node. */
export interface RegistryEvent {
  readonly type:
    'created' | 'held' | 'released' | 'disposed' | 'failed' | 'stale' | 'refreshing' | 'evicted';
  readonly node: NodeInfo;
  /** As `performance.now()` counts. */
  readonly time: number;
  /** Milliseconds that the factory or the disposers took, waiting included. */
  readonly duration?: number;
  /** For `held` and `released`. */
  readonly holder?: NodeInfo;
  /** For `failed`: what the factory, the builder or a hook threw. */
  readonly error?: unknown;
  /** For `stale` and `evicted`: the node that was invalidated, refreshed or evicted. */
  readonly cause?: NodeInfo;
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
  const state = stateBehind(registry);
  if (typeof listener !== 'function') {
    throw new InjectionError('BAD_ARGUMENT', 'expected the listener to be a function');
  }
  const { listeners } = (state.watcher ??= new Reporter(state)) as Reporter;
  const own: Listener = (event) => listener(event);
  listeners.add(own);
  return () => {
    if (listeners.delete(own) && !listeners.size) state.watcher = undefined;
  };
}

/** Turns the steps of the core into events, leaving out the lifetimes that are no nodes. */
class Reporter implements WatcherOf<BaseLifetime> {
  readonly listeners = new Set<Listener>();
  private readonly describe: Describe;
  private readonly starts = new WeakMap<BaseLifetime, number>();
  /** newDeps that nothing holds yet, with their timings. Those with nothing to dispose stay so. */
  private readonly unheld = new WeakMap<BaseLifetime, Timing>();
  /** Reached by a lifetime that served its purpose, and by one whose render was thrown away. */
  private readonly served: WeakSet<BaseLifetime>;
  private readonly abandoned = new WeakSet<BaseLifetime>();
  /** Each `create` has a lifetime, and together they count as one holder. */
  private readonly creates: Set<BaseLifetime>;

  constructor(private readonly state: RegistryState) {
    this.creates = new Set(usedLifetimes(state.keeper));
    this.describe = describerFor(state);
    // Who used these earlier is unknown, so they get the benefit of the doubt.
    this.served = new WeakSet(reach([state.root], (lifetime) => !isUncommitted(lifetime)));
  }

  building(lifetime: BaseLifetime): void {
    this.starts.set(lifetime, performance.now());
    if (lifetime.kind === 'newDep') this.unheld.set(lifetime, {});
  }

  built(lifetime: BaseLifetime): void {
    if (this.unheld.has(lifetime)) this.unheld.set(lifetime, this.timed(lifetime));
    else this.emit('created', lifetime, this.timed(lifetime));
  }

  failed(lifetime: BaseLifetime, error: unknown): void {
    this.emit('failed', lifetime, { ...this.timed(lifetime), error });
  }

  held(held: BaseLifetime, holder: BaseLifetime): void {
    const timing = this.unheld.get(held);
    if (timing) {
      this.unheld.delete(held);
      for (const used of usedLifetimes(held)) this.emitHold('held', used, held);
      if (hasValue(held)) this.emit('created', held, timing);
    }
    if (holder.kind === 'create') this.creates.add(holder);
    this.emitHold('held', held, holder);
  }

  outdated(how: RegistryEvent['type'], lifetime: BaseLifetime, cause?: BaseLifetime): void {
    if (!this.unheld.has(lifetime))
      this.emit(how, lifetime, { ...(cause && { cause: this.describe(cause) }) });
  }

  closing(lifetime: BaseLifetime): void {
    this.starts.set(lifetime, performance.now());
    if (isInstance(lifetime) || lifetime.kind === 'refresh') return;
    const screen = lifetime.kind === 'undo' ? (lifetime.parent as BaseLifetime) : lifetime;
    const marks = isUncommitted(screen) ? this.abandoned : this.served;
    const reached = [lifetime];
    for (const next of reached) {
      if (marks.has(next) && next !== lifetime) continue;
      marks.add(next);
      for (const used of usedLifetimes(next)) if (isInstance(used)) reached.push(used);
    }
  }

  closed(lifetime: BaseLifetime): void {
    this.creates.delete(lifetime);
    if (hasValue(lifetime)) {
      const wasted = this.abandoned.has(lifetime) && !this.served.has(lifetime);
      this.emit('disposed', lifetime, { ...this.timed(lifetime), ...(wasted && { wasted }) });
    }
    for (const used of usedLifetimes(lifetime)) this.emitHold('released', used, lifetime);
  }

  private timed(lifetime: BaseLifetime): Timing {
    const start = this.starts.get(lifetime);
    return start === undefined ? {} : { duration: performance.now() - start };
  }

  private emitHold(type: 'held' | 'released', held: BaseLifetime, holder: BaseLifetime): void {
    if (isPartOf(held, holder) || this.unheld.has(holder)) return;
    const isShared = (other: BaseLifetime) => other !== holder && uses(other, held);
    if (holder.kind === 'create' && [...this.creates].some(isShared)) return;
    this.emit(type, held, { holder: this.describe(holder) });
  }

  private emit(
    type: RegistryEvent['type'],
    lifetime: BaseLifetime,
    rest: Partial<RegistryEvent>,
  ): void {
    if (!isNode(lifetime)) return;
    const event = { type, node: this.describe(lifetime), time: performance.now(), ...rest };
    for (const listener of [...this.listeners]) {
      if (this.listeners.has(listener)) void this.state.guard(() => listener(event));
    }
  }
}

function hasValue(lifetime: BaseLifetime): boolean {
  return !isInstance(lifetime) || lifetime.status === 'ready';
}

/** A dep always holds its component, and a delegate its scope, which is no news. */
function isPartOf(whole: BaseLifetime, part: BaseLifetime): boolean {
  if (isInstance(part)) return part.recipe.component === whole;
  return part.kind === 'delegate' && whole.kind === 'scope';
}
