/*
 * If an argument is made during render, each retry asks for something new: its load wakes React,
 * whose retry starts another, without end. Such a screen has no state, so it is recognised from
 * outside, by *misses*: React was woken for a load, and before it came back for that one, another
 * load of the same method began.
 *
 * Fast typing has misses too. The difference is that a retry then asks for what the render before
 * it did. So misses bring the next retry forward, and are forgiven as soon as one agrees. After too
 * many, requests are held back, and each is made only when a retry repeats it.
 */
import type { Registry } from '@ninelives/api';
import { development } from '../development/index.js';
import { errorFor } from '../calls/errors.js';
import { perRegistry } from '../basics/per-registry.js';
import { titleOf, type Signature } from '../requests/request.js';
import { failuresOf } from '../waiting/failures.js';
import { Wait } from '../waiting/wait.js';

/** From this many misses on, a retry does not wait for the load. */
const SUSPICIOUS = 2;
const TOO_MANY = 3;
const RETRY_MS = 100;
/** How long retries may differ before that is an error, and how long a hold outlasts its last use. */
const PATIENCE_MS = 5000;

/** Watches the loads of one method. A *round* is the time from one wake-up to the next. */
export class Retries {
  private readonly registry: Registry;
  private readonly title: string;
  private round = 0;
  private misses = 0;
  /** The keys of the loads that have woken React, which has not come back for them. */
  private readonly unclaimed = new Set<string>();
  /** The round in which each load began, from the first miss on. */
  private readonly suspects = new Map<string, number>();
  /** The round in which each request was first held back. */
  private readonly held = new Map<string, number>();
  /** What the requests that were held back in this round wait for. */
  private pause: Wait | undefined;
  /** How long they have been held back with no retry that agreed. */
  private stalledMs = 0;
  private lastHeldAt = 0;
  /** The method has given one promise to different requests, so an inline callback may do no harm. */
  private sharesAnswers = false;

  constructor(registry: Registry, title: string) {
    this.registry = registry;
    this.title = title;
  }

  noteWake(key: string): void {
    this.round++;
    this.unclaimed.add(key);
  }

  noteRequest(key: string): void {
    this.unclaimed.delete(key);
    if (this.isRepeated(key, this.suspects)) this.forgive();
  }

  /** A request has been given the promise that the one with `key` got before, as from a shared dep. */
  noteSharedAnswer(key: string): void {
    this.sharesAnswers = true;
    this.noteRequest(key);
  }

  noteLoad(signature: Signature, wait: Wait): void {
    const isMiss = this.unclaimed.size > 0;
    this.unclaimed.clear();
    if (this.misses >= TOO_MANY) return; // A retry has repeated it.
    if (isMiss) this.misses++;
    if (!this.misses) return;

    this.suspects.set(signature.key, this.round);
    this.lastHeldAt = performance.now();
    development?.noteSuspect(this.suspects, signature);
    if (this.misses >= SUSPICIOUS) wait.wakeWithin(RETRY_MS);
  }

  /** Gives what a request has to wait for, unless it may start its load. */
  holdBack(signature: Signature): Wait | undefined {
    if (this.misses < TOO_MANY) return undefined;
    if (performance.now() - this.lastHeldAt > PATIENCE_MS) {
      this.forgive();
      return undefined;
    }
    const key = this.sharesAnswers ? signature.outline : signature.key;
    if (this.isRepeated(key, this.held)) {
      this.stalledMs = 0;
      return undefined;
    }

    failuresOf(this.registry).throwIfFailed(this.title);
    this.held.set(key, this.round);
    return (this.pause ??= this.startPause(signature));
  }

  private startPause({ scope }: Signature): Wait {
    const pause = new Wait(this.registry, () => {
      this.pause = undefined;
      this.round++;
      this.lastHeldAt = performance.now();
      this.stalledMs += RETRY_MS;
      development?.warnOfRetries(this.suspects, this.stalledMs);
      if (this.stalledMs >= PATIENCE_MS) this.giveUp(pause.root, !!scope);
    });
    pause.wakeWithin(RETRY_MS);
    return pause;
  }

  private giveUp(root: object | undefined, isScoped: boolean): void {
    this.stalledMs = 0;
    const scope = isScoped ? ", or its ScopeProvider's value," : '';
    const cause = `an argument of ${this.title}${scope} is new at each retry; make it outside the render`;
    failuresOf(this.registry).begin(this.title)(errorFor('UNSTABLE', 'unstable', cause), root);
  }

  /** Two screens may ask for the same in one render, so only a later round counts. */
  private isRepeated(key: string, rounds: ReadonlyMap<string, number>): boolean {
    return (rounds.get(key) ?? this.round) < this.round;
  }

  private forgive(): void {
    this.misses = this.stalledMs = 0;
    this.suspects.clear();
    this.held.clear();
  }
}

const methodsOf = /* @__PURE__ */ perRegistry(() => new Map<string, Retries>());

export function retriesOf(signature: Signature): Retries {
  const methods = methodsOf(signature.registry);
  const title = titleOf(signature);
  if (!methods.has(title)) methods.set(title, new Retries(signature.registry, title));
  return methods.get(title)!;
}
