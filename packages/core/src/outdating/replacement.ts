/*
 * A refresh makes before it breaks. A *replacement* lasts from the first call for an instance until a
 * successor takes over from it. It has one build at a time, and all calls meanwhile share the next.
 */
import { InjectionError } from '../basics/errors.js';
import { Instance } from '../deps/instance.js';
import { build } from '../deps/read.js';
import { end, release } from '../graph/release.js';
import { tick } from '../graph/vertex.js';
import { afterRead, asRead } from '../lifetimes/after-read.js';
import { isPromise } from '../values/promises.js';
import { Alarm } from './alarm.js';
import { takeFailedReaders } from './failed-readers.js';
import { BUILD_LIMIT, passStreakOn, pauseAfter, pauseOf } from './guards/index.js';
import { respond, SET_OFF_PAUSE, type Pause } from './guards/index.js';
import { invalidateInstance } from './invalidate.js';
import { Keeper, takeOver } from './keeper.js';
import { passOn } from './passing-on.js';
import { announceProgress } from './progress.js';
import { Round, type Wave } from './round.js';
import { whenSettled } from './settling.js';
import { isFresh, isStale, outdatingIn, type Progress } from './state.js';
import { targetOfInstance } from './targets.js';
import { turnBefore } from './turns.js';
import { isInUse, laggardsOf } from './uses.js';

/** Asks for a build that begins after this call. */
export function askForRefresh(instance: Instance, wave: Wave): Promise<unknown> | undefined {
  return replacementFor(instance)?.ask(wave);
}

/** Asks likewise, for the refresh of something that the dep was built from. */
export function setOffRefresh(instance: Instance, wave: Wave): Promise<unknown> | undefined {
  return replacementFor(instance)?.setOff(wave);
}

/** `instance` may be a successor in flight, and the refresh is its dep's. */
function replacementFor(instance: Instance): Replacement | undefined {
  const present = instance.recipe.instance;
  return present && isFresh(present) ? replacementOf(present) : undefined;
}

function replacementOf(instance: Instance): Replacement {
  const { refreshes } = outdatingIn(instance.registry);
  if (!refreshes.has(instance)) refreshes.set(instance, new Replacement(instance));
  return refreshes.get(instance) as Replacement;
}

class Replacement implements Progress {
  failures = 0;
  error: unknown;
  successor: Instance | undefined;
  running: Round | undefined;
  next: Round | undefined;
  private readonly keeper: Keeper;
  /** Ends what the next build is waiting for: a pause, another dep's turn, or a build that hangs. */
  private readonly alarm = new Alarm();
  private isPaused = false;
  private buildLimit = BUILD_LIMIT;

  constructor(readonly old: Instance) {
    this.keeper = new Keeper(old);
    this.keeper.onStale = () => this.restartIfStale();
    this.keeper.onDispose(() => this.close());
    if (old.status !== 'ready') whenSettled(old, this.advance);
  }

  /** For a call that names this dep. It ends the pause after a failure. */
  ask(wave: Wave): Promise<unknown> {
    if (this.isPaused) this.endPause();
    return this.join(wave).promise;
  }

  /** For a refresh of what this dep was built from. It shortens that pause. */
  setOff(wave: Wave): Promise<unknown> {
    const round = this.join(wave);
    round.setOffAt ??= tick();
    if (this.isPaused) this.pauseFor(SET_OFF_PAUSE);
    return round.promise;
  }

  tryNow(): void {
    if (!this.isPaused) return;
    this.endPause();
    afterRead(this.advance);
  }

  callOff(): void {
    end(this.keeper);
  }

  private join(wave: Wave): Round {
    const round = (this.next ??= new Round());
    round.add(wave);
    afterRead(this.advance);
    announceProgress(this.old);
    return round;
  }

  private get isOver(): boolean {
    return !isFresh(this.old) || this.keeper.ended;
  }

  /** Starts the next build, if it is due. */
  private readonly advance = (): void => {
    const { old, next } = this;
    if (this.isOver) return;
    // What can be open only once can't be made before it is broken.
    const names = outdatingIn(old.registry).names?.claims.get(old);
    if (names?.size || !isInUse(old)) return invalidateInstance(old);
    if (!next || this.isPaused || old.status === 'pending') return;
    if (this.running) return this.limitBuild();

    next.follows = turnBefore(next, old);
    const obstacle = next.follows ?? pauseOf(old);
    if (!obstacle) return this.start(next);
    obstacle.onEnd(this.advance);
    if (next.follows) this.alarm.within(BUILD_LIMIT, () => this.stopFollowing(next));
  };

  /** The turn before it hangs. */
  private stopFollowing(round: Round): void {
    round.setOffAt = undefined;
    this.advance();
  }

  private start(round: Round): void {
    const { old } = this;
    this.alarm.cancel();
    this.running = round;
    this.next = undefined;
    if (old.recipe.component!.ended || !respond(old, () => this.build())) this.callOff();
  }

  private build(): void {
    const { old, keeper } = this;
    const successor = (this.successor = new Instance(old.recipe, old.registry, keeper));
    const succeed = () => this.isAwaiting(successor) && this.succeed(successor);
    const fail = (error: unknown) => this.isAwaiting(successor) && this.fail(error);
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
    if (isStale(successor)) return this.restartAfter(pauseOf(successor));
    const { old, keeper, next } = this;
    const round = this.running!;
    this.successor = this.running = this.next = undefined;
    this.alarm.cancel();
    outdatingIn(old.registry).refreshes.delete(old);
    keeper.onStale = () => end(keeper);
    const following = next && replacementOf(successor);
    if (following) following.next = next;

    round.causes.add(old.recipe);
    const failedReaders = takeFailedReaders(targetOfInstance(old));
    const reach = { instances: [old], failedReaders, laggards: laggardsOf(old) };
    round.resolve(takeOver(old, successor, () => passOn(reach, round, setOffRefresh)));
    round.end();
    following?.advance();
    announceProgress(old);
  }

  private fail(error: unknown): void {
    asRead(() => {
      this.noteFailure(error);
      this.pauseFor(pauseAfter(this.failures));
      if (this.next!.setOffAt !== undefined) this.pauseFor(SET_OFF_PAUSE);
    });
  }

  private noteFailure(error: unknown): void {
    const { old, successor } = this;
    const round = this.running!;
    old.registry.tree.failedReads?.delete(this.keeper);
    passStreakOn(successor!);
    this.failures++;
    this.error = error;
    round.reject(error);
    this.successor = undefined;
    old.registry.report(error, old); // A call from `onError` is one during this build, and so waits.
    const retry = (this.next ??= new Round());
    for (const cause of round.causes) retry.causes.add(cause);
    this.dropBuild();
    announceProgress(old);
  }

  /** Gives the build in flight a time by which it has to make way for the next. */
  private limitBuild(): void {
    const { successor } = this;
    if (successor?.status !== 'pending' || this.alarm.isSet) return;
    const left = successor.startedAt! + this.buildLimit - performance.now();
    if (left > 0) this.alarm.within(left, () => this.abortBuild());
    else this.abortBuild();
  }

  private abortBuild(): void {
    if (this.isOver) return;
    const detail = `a refresh had no answer in ${this.buildLimit / 1000} s`;
    this.buildLimit *= 2;
    asRead(() => this.noteFailure(new InjectionError('OVERDUE', detail, this.old.path())));
    this.advance();
  }

  private restartAfter(pause: Pause | undefined): void {
    if (pause) pause.onEnd(() => this.restartIfStale());
    else this.restartIfStale();
  }

  /** Something that only the successor has read was invalidated. */
  private restartIfStale(): void {
    const { successor, running } = this;
    if (!successor || !isStale(successor) || this.isOver) return;
    const next = (this.next ??= new Round());
    next.add(running!);
    next.setOffAt = running!.setOffAt ?? next.setOffAt;
    running!.resolve(next.promise);
    asRead(() => this.dropBuild());
    this.advance();
  }

  /** Lets go of the build in flight, which aborts it. */
  private dropBuild(): void {
    const { running, keeper } = this;
    this.successor = this.running = undefined;
    this.alarm.cancel();
    if (keeper.firstHold) release(keeper.firstHold);
    running!.end();
  }

  private pauseFor(delay: number): void {
    if (this.isOver) return;
    this.isPaused = true;
    this.alarm.within(delay, () => this.tryNow());
  }

  private endPause(): void {
    this.alarm.cancel();
    this.isPaused = false;
  }

  /** The old instance has ended or gone stale. Whoever still waits need not. */
  private close(): void {
    outdatingIn(this.old.registry).refreshes.delete(this.old);
    this.alarm.cancel();
    for (const round of [this.running, this.next]) {
      round?.resolve();
      round?.end();
    }
    if (this.running ?? this.next) announceProgress(this.old);
  }
}
