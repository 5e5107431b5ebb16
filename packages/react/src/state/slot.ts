/*
 * If an argument is made during render, the render that is to show a result asks for something new, and
 * so on without end. Such a watch is a *miss*: it is replaced before any view of its own has committed.
 * After a few in a row, a watch starts only once a second render has asked for the same.
 */
import type { Registry } from '@ninelives/api';
import { clockOf, type Cancel } from '../basics/clock.js';
import { errorFor } from '../calls/errors.js';
import { Signature, titleOf, type Request } from '../requests/request.js';
import type { Status, View } from './view.js';
import { LOADING, Watch, type WatchOwner } from './watch.js';

const FREE_MISSES = 3;
const RETRY_MS = 100;
/** After this many, which take 5 s, it is an error. It is then looked at less often. */
const MOST_MISSES = FREE_MISSES + 50;
const SLOW_RETRY_MS = 1000;

/** The watches of one `useInjectedState`. A render only makes one, and its commit starts it. */
export class StateSlot implements WatchOwner {
  private committed: Watch | undefined;
  private rendered: Watch | undefined;
  private hasBeenShown = false;
  /** Whether the committed watch has had a view of its own committed. */
  private isConfirmed = false;
  private misses = 0;
  private unstable: Status<never> | undefined;
  private cancelRetry: Cancel | undefined;

  constructor(readonly show: (view: View) => void) {}

  readonly retry = (): void => this.committed?.retry();

  watchFor(registry: Registry, request: Request): Watch {
    const serves = (watch: Watch | undefined) =>
      watch && !watch.isOver && watch.signature.matches(registry, request);
    if (serves(this.committed)) return this.committed!;
    if (serves(this.rendered)) return this.rendered!;
    const signature = new Signature(registry, request);
    return (this.rendered = new Watch(this, signature, request, this.unstable ?? LOADING));
  }

  noteShown({ owner }: View): void {
    this.hasBeenShown = true;
    if (owner === this.committed) this.start();
  }

  /** A hidden screen has no layout effects, so the watch that leaves starts the next. */
  noteLeaving(watch: Watch): void {
    if (watch === this.committed) this.cancelRetry?.();
    else if (this.hasBeenShown) this.start();
  }

  noteCommit(watch: Watch, view: View): void {
    if (watch !== this.committed) this.replaceWith(watch);
    if (view === watch.firstView || this.isConfirmed) return;
    this.isConfirmed = true;
    this.misses = 0;
    this.unstable = undefined;
  }

  private replaceWith(watch: Watch): void {
    const { committed } = this;
    if (committed && !this.isConfirmed && committed.view !== committed.firstView) this.misses++;
    if (this.misses === MOST_MISSES) this.unstable ??= unstable(watch.signature);
    committed?.stop();
    this.cancelRetry?.();
    this.committed = watch;
    this.rendered = this.cancelRetry = undefined;
    this.isConfirmed = false;
  }

  private start(): void {
    const watch = this.committed!;
    if (this.misses < FREE_MISSES) return watch.start();
    const delay = this.unstable ? SLOW_RETRY_MS : RETRY_MS;
    this.cancelRetry ??= clockOf(watch.signature.registry).after(delay, () => watch.show(LOADING));
  }
}

function unstable(signature: Signature): Status<never> {
  const cause = `an argument of ${titleOf(signature)} is new at each render; make it outside the render`;
  return { status: 'failed', value: undefined, error: errorFor('UNSTABLE', 'unstable', cause) };
}
