/*
 * A render needs its values at once, but may never commit, and React does not say when it discards
 * one. So what a render holds is an *attempt* until it commits. An attempt that doesn't commit is
 * released by its timer, or sooner once it is known to be over:
 *
 * - A retry of it has committed. A root works on one tree at a time, so a commit is the end of all
 *   that the root rendered earlier. Attempts at other requests stay, as their retries are to come.
 * - A provider above it has unmounted, or moved on to another registry or scope.
 */
import { soon } from '../basics/clock.js';
import { development } from '../development/index.js';
import { perRegistry } from '../basics/per-registry.js';

/** A provider, as one of its renders made it. */
export interface Place {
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
  isRetryOf(earlier: this): boolean;
  startTimer(): void;
  release(): void;
}

/** Where and when an attempt was last rendered, or committed. */
interface Sighting {
  readonly attempt: Attempt;
  readonly place: Place;
  at: number;
}

let lastMoment = 0;

/** Gives each event a higher number than the last, which tells what came before a commit. */
export const now = (): number => ++lastMoment;

/** The attempts under an outermost RegistryProvider. Its chores wait for one microtask, all together. */
export class Attempts {
  private readonly open = new Map<Attempt, Sighting>();
  private untimed: Attempt[] = [];
  private commits: Sighting[] = [];
  private departed: Place[] = [];
  private isScheduled = false;

  noteRender(attempt: Attempt, place: Place): void {
    this.open.set(attempt, { attempt, place, at: now() });
    // Most renders commit in the same task, and a timer would be a third of the cost of their
    // mount. But a test may advance fake timers without awaiting anything first.
    if (development) return attempt.startTimer();
    this.untimed.push(attempt);
    this.schedule();
  }

  noteCommit(attempt: Attempt): void {
    const sighting = this.open.get(attempt)!;
    this.open.delete(attempt);
    sighting.at = now();
    this.commits.push(sighting);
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
    for (const attempt of untimed) if (this.open.has(attempt)) attempt.startTimer();
  }

  private releaseRetried(commits: readonly Sighting[]): void {
    const commitsByKey = groupBy(commits, ({ attempt }) => attempt.key);
    for (const { attempt, place, at } of this.open.values()) {
      const isRetry = (commit: Sighting) =>
        commit.at > at && commit.place.root === place.root && commit.attempt.isRetryOf(attempt);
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

    for (const { attempt, place } of this.open.values()) {
      if (isStranded(place)) attempt.release();
    }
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
