/*
 * A render needs its values at once, but may never commit, and React does not say when it discards
 * one. So what a render holds is an *attempt* until it commits. An attempt that doesn't commit is
 * released by its timer, or sooner once it is known to be over:
 *
 * - A retry of it has committed. A root works on one tree at a time, so a commit is the end of all
 *   that the root rendered earlier. Attempts at other requests stay, as their retries are to come.
 * - A provider above it has unmounted, or moved on to another registry or scope.
 * - Its own hook has unmounted or moved on, which only a hook that has mounted can tell (slot.ts).
 */
import type { Registry } from '@ninelives/api';
import { soon } from '../basics/clock.js';
import { development } from '../development/index.js';
import { perRegistry } from '../basics/per-registry.js';
import { Deadline } from '../waiting/expiry.js';

/** A provider, as one of its renders made it. */
export interface Place {
  readonly registry: Registry;
  readonly abandonAfter: number;
  readonly outer: Place | undefined;
  /** Stands for the React root. */
  readonly root: object;
  /** Its registry, or the scope that it opens. */
  readonly provides: object;
  readonly renderedAt: number;
  readonly committedAt: number | undefined;
  /** Nothing below it can commit any more. */
  readonly isOver: boolean;
}

export interface Attempt {
  /** The same for an attempt and its retries, and for few others. */
  readonly key: string;
  /** Where it was last rendered, until it commits or is released. */
  readonly host: Place | undefined;
  /** The root that it was last rendered or committed in, and when. */
  root: object | undefined;
  seenAt: number;
  isRetryOf(earlier: this): boolean;
  startTimer(deadline: Deadline): void;
  release(): void;
}

let lastMoment = 0;

/** Gives each event a higher number than the last, which tells what came before a commit. */
export const now = (): number => ++lastMoment;

export const deadlineIn = ({ registry, abandonAfter }: Place) =>
  new Deadline(registry, abandonAfter);

/** The attempts under an outermost RegistryProvider. Its chores wait for one microtask, all together. */
export class Attempts {
  private readonly open = new Set<Attempt>();
  private untimed: Attempt[] = [];
  private commits: Attempt[] = [];
  private departed: Place[] = [];
  private isScheduled = false;

  noteRender(attempt: Attempt): void {
    attempt.root = attempt.host!.root;
    attempt.seenAt = now();
    this.open.add(attempt);
    this.time(attempt);
  }

  /** Most renders commit in the same task, and need no timer. The others of that task share one. */
  time(attempt: Attempt): void {
    // A test may advance fake timers without awaiting anything first.
    if (development) return attempt.startTimer(deadlineIn(attempt.host!));
    this.untimed.push(attempt);
    this.schedule();
  }

  noteCommit(attempt: Attempt): void {
    attempt.seenAt = now();
    this.open.delete(attempt);
    this.commits.push(attempt);
    this.schedule();
  }

  noteRelease(attempt: Attempt): void {
    this.open.delete(attempt);
  }

  noteDeparture(place: Place): void {
    this.departed.push(place);
    this.schedule();
  }

  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    soon(() => this.tidy());
  }

  private tidy(): void {
    const { untimed, commits, departed } = this;
    this.untimed = [];
    this.commits = [];
    this.departed = [];
    this.isScheduled = false;
    if (!this.open.size) return;

    if (commits.length) this.releaseRetried(commits);
    if (commits.length || departed.length) this.releaseStranded(departed);
    for (const [place, attempts] of groupBy(untimed, ({ host }) => host)) {
      if (!place) continue;
      const deadline = deadlineIn(place);
      for (const attempt of attempts) attempt.startTimer(deadline);
    }
  }

  private releaseRetried(commits: readonly Attempt[]): void {
    const commitsByKey = groupBy(commits, ({ key }) => key);
    for (const attempt of this.open) {
      const isRetry = (commit: Attempt) =>
        commit.seenAt > attempt.seenAt && commit.root === attempt.root && commit.isRetryOf(attempt);
      if (commitsByKey.get(attempt.key)?.some(isRetry)) attempt.release();
    }
  }

  private releaseStranded(departed: readonly Place[]): void {
    const departures = groupBy(departed, ({ provides }) => provides);
    /** React threw it away, and later committed a provider of the same thing, which has now gone. */
    const wasForerunner = ({ provides, renderedAt, committedAt }: Place) =>
      !committedAt && !!departures.get(provides)?.some((gone) => gone.committedAt! > renderedAt);
    const isStranded = (place: Place | undefined): boolean =>
      !!place && (place.isOver || wasForerunner(place) || isStranded(place.outer));

    for (const attempt of this.open) if (isStranded(attempt.host)) attempt.release();
  }
}

function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

export const attemptsOf = /* @__PURE__ */ perRegistry(() => new Attempts());
