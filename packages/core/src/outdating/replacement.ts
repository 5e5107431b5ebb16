/*
 * A refresh makes before it breaks. A *replacement* lasts from the first call for an instance until a
 * successor takes over from it. It has one build at a time, and all calls meanwhile share the next.
 *
 * The old instance then goes stale, up to the async deps that were built from it. Those are refreshed
 * in their turn, so that they too go on serving.
 */
import { Instance, type Recipe } from '../deps/instance.js';
import { build } from '../deps/read.js';
import { end, release } from '../graph/release.js';
import { afterRead, asRead } from '../lifetimes/after-read.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { isPromise } from '../values/promises.js';
import { startTimer, type Timer } from '../values/timers.js';
import { passRunOn, pauseAfter } from './backoff.js';
import { takeFailedReaders } from './failed-readers.js';
import { invalidateInstance } from './invalidate.js';
import { isInUse, Keeper, takeOver } from './keeper.js';
import { Round } from './round.js';
import { respond } from './runaway.js';
import { whenSettled } from './settling.js';
import { makeStale } from './staleness.js';
import { isFresh, isStale, outdatingIn, type Progress } from './state.js';
import { targetOfInstance } from './targets.js';

/** How often a build that goes stale in flight starts over with no pause. */
const FREE_RESTARTS = 4;

/**
 * Asks for a build that begins after this call.
 *
 * @param causes - Given if other refreshes set this one off. It then waits for a pause to end.
 */
export function askForRefresh(instance: Instance, causes?: Set<Recipe>): Promise<unknown> {
  // It may be a successor in flight, and the refresh is its dep's.
  const present = instance.recipe.instance;
  if (!present || !isFresh(present)) return Promise.resolve();
  return replacementOf(present).ask(causes);
}

/** Makes things stale as a refresh does, and gives the promises of the refreshes that this sets off. */
export function passOn(
  instances: Instance[],
  failedReaders: BaseLifetime[],
  causes: Set<Recipe>,
): Promise<unknown>[] {
  const spared = new Set<Instance>();
  function spares(user: Instance): boolean {
    const { kind, component } = user.recipe;
    if ((kind !== 'lazyDep' && kind !== 'rcDep') || !isPromise(user.value)) return false;
    // In a ring each turn would set off the next. If it goes stale, the next read builds all anew.
    if (causes.has(user.recipe) || isStale(component!)) return false;
    spared.add(user);
    return true;
  }
  return asRead(() => {
    makeStale({ instances, failedReaders, spares });
    return [...spared].filter(isFresh).map((user) => askForRefresh(user, causes));
  });
}

function replacementOf(instance: Instance): Replacement {
  const { refreshes } = outdatingIn(instance.registry);
  if (!refreshes.has(instance)) refreshes.set(instance, new Replacement(instance));
  return refreshes.get(instance) as Replacement;
}

class Replacement implements Progress {
  failures = 0;
  error: unknown;
  private restarts = 0;
  private readonly keeper: Keeper;
  /** The build in flight, and its round. */
  private successor: Instance | undefined;
  private running: Round | undefined;
  private next: Round | undefined;
  private pause: { readonly timer: Timer } | undefined;

  constructor(private readonly old: Instance) {
    this.keeper = new Keeper(old);
    this.keeper.onStale = () => this.restartIfStale();
    this.keeper.onDispose(() => this.close());
    if (old.status !== 'ready') whenSettled(old, () => this.advance());
  }

  ask(causes: Set<Recipe> | undefined): Promise<unknown> {
    const round = (this.next ??= new Round());
    if (causes) round.addCauses(causes);
    else this.endPause();
    afterRead(() => this.advance());
    return round.promise;
  }

  callOff(): void {
    end(this.keeper);
  }

  private get isOver(): boolean {
    return !isFresh(this.old) || this.keeper.ended;
  }

  /** Starts the next build, if it is due. */
  private advance(): void {
    const { old } = this;
    if (this.isOver) return;
    if (!isInUse(old)) return invalidateInstance(old);
    if (this.running || this.pause || old.status === 'pending') return;
    this.running = this.next;
    this.next = undefined;
    if (this.running) this.start();
  }

  private start(): void {
    const { recipe, registry } = this.old;
    if (recipe.component!.ended || !respond(registry, () => this.build())) this.callOff();
  }

  private build(): void {
    const { old, keeper } = this;
    const successor = (this.successor = new Instance(old.recipe, old.registry, keeper));
    const succeed = () => this.isAwaiting(successor) && this.succeed(successor);
    const fail = (error: unknown) => this.isAwaiting(successor) && this.fail(successor, error);
    let value;
    try {
      value = asRead(() => {
        old.registry.watcher?.outdated('refreshing', old);
        return build(successor);
      });
    } catch (error) {
      return void fail(error);
    }
    if (isPromise(value)) value.then(succeed, fail);
    else succeed();
  }

  private isAwaiting(successor: Instance): boolean {
    return this.successor === successor && !this.isOver;
  }

  private succeed(successor: Instance): void {
    if (isStale(successor)) return this.restartIfStale();
    const { old, keeper, running, next } = this;
    this.successor = this.running = this.next = undefined;
    outdatingIn(old.registry).refreshes.delete(old);
    keeper.onStale = () => end(keeper);
    const following = next && replacementOf(successor);
    if (following) following.next = next;

    const causes = running!.causes.add(old.recipe);
    const failedReaders = takeFailedReaders(targetOfInstance(old));
    const turns = takeOver(old, successor, () => passOn([old], failedReaders, causes));
    running!.resolve(Promise.all(turns));
    following?.advance();
  }

  private fail(successor: Instance, error: unknown): void {
    const { registry } = this.old;
    registry.tree.failedReads?.delete(this.keeper);
    passRunOn(successor);
    this.successor = undefined;
    this.failures++;
    this.error = error;
    this.running!.reject(error);
    registry.report(error); // A call from `onError` is one during this build, and so waits.
    this.passRoundOn();
    this.pauseFor(pauseAfter(this.failures));
  }

  /** Something that only the successor has read was invalidated. */
  private restartIfStale(): void {
    const { successor, keeper } = this;
    if (!successor || !isStale(successor)) return;
    this.successor = undefined;
    if (keeper.firstHold) release(keeper.firstHold);
    if (this.isOver) return;
    this.running!.resolve(this.passRoundOn().promise);
    if (++this.restarts <= FREE_RESTARTS) this.advance();
    else this.pauseFor(pauseAfter(this.restarts - FREE_RESTARTS));
  }

  /** Leaves what a build has not done to the next. */
  private passRoundOn(): Round {
    const next = (this.next ??= new Round());
    next.addCauses(this.running!.causes);
    this.running = undefined;
    return next;
  }

  private pauseFor(delay: number): void {
    if (this.isOver) return;
    const timer = startTimer(() => {
      this.endPause();
      this.advance();
    }, delay);
    this.pause = { timer };
  }

  private endPause(): void {
    clearTimeout(this.pause?.timer);
    this.pause = undefined;
  }

  /** The old instance has ended or gone stale. Whoever still waits need not. */
  private close(): void {
    outdatingIn(this.old.registry).refreshes.delete(this.old);
    this.endPause();
    this.running?.resolve();
    this.next?.resolve();
  }
}
