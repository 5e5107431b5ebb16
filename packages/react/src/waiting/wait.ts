/*
 * React is never given the promise of a load, only one that says "look again". When that is
 * fulfilled, React renders a suspended screen again if it still wants it, and not if the screen has
 * gone or its transition was overtaken. Waking it now and then tells a slow load from an abandoned
 * one, and renews the attempts that were made on the way to it.
 */
import type { Registry } from '@ninelives/api';
import { clockOf, soon, type Cancel } from '../basics/clock.js';
import { perRegistry } from '../basics/per-registry.js';
import { development } from '../development/index.js';

/** A promise with the `status` that lets `use` read it at once, and how often it has been thrown. */
export type WakeUp = Promise<void> & { status: 'pending' | 'fulfilled'; throws: number };

/** The provider above a render that suspends. */
export interface Waiter {
  readonly root: object;
  readonly abandonAfter: number;
}

/** The waits that React is suspended on, and how many renders have suspended so far. */
export const suspensionsOf = /* @__PURE__ */ perRegistry(() => ({
  waits: new Set<Wait>(),
  count: 0,
  /** How often all of them have been woken. */
  rounds: 0,
  /** Called when the last of the waits has finished. */
  onQuiet: () => {},
}));

/** Has React render again all that it still wants. A wait that is about to wake is left alone. */
export function wakeAll(registry: Registry): void {
  const suspensions = suspensionsOf(registry);
  suspensions.rounds++;
  for (const wait of suspensions.waits) if (!wait.isDue) wait.wake();
}

/** Has `wakeAll` called within `delay`. One call serves all who have asked, or retries would multiply. */
export function wakeAllWithin(registry: Registry, delay: number): Cancel {
  const suspensions = suspensionsOf(registry);
  const { rounds } = suspensions;
  return clockOf(registry).after(delay, () => suspensions.rounds === rounds && wakeAll(registry));
}

/** Something that renders suspend on: a load, a chunk, a provider's commit. */
export class Wait {
  isFinished = false;
  wasGivenToUse = false;
  /** Its next wake-up has been brought forward. */
  isDue = false;
  /** The React root that was the last to suspend on it. */
  root: object | undefined;
  private readonly registry: Registry;
  private readonly onWake: (() => void) | undefined;
  private next: { readonly wakeUp: WakeUp; readonly fulfil: () => void } | undefined;
  private timers: Cancel[] = [];

  constructor(registry: Registry, onWake?: () => void) {
    this.registry = registry;
    this.onWake = onWake;
  }

  /** Gives a render the promise to suspend on. It is fulfilled before any attempt of that render expires. */
  nextWakeUp({ root, abandonAfter }: Waiter): WakeUp {
    const suspensions = suspensionsOf(this.registry);
    suspensions.count++;
    this.root = root;
    if (!this.next) {
      let fulfil!: () => void;
      const promise = new Promise<void>((resolve) => (fulfil = resolve));
      const wakeUp: WakeUp = Object.assign(promise, { status: 'pending' as const, throws: 0 });
      this.next = { wakeUp, fulfil };
      suspensions.waits.add(this);
      this.timers.push(clockOf(this.registry).after(abandonAfter / 2, () => this.wake()));
    }
    return this.next.wakeUp;
  }

  /** Brings the next wake-up forward. A server has no timers, and does it at once. */
  wakeWithin(delay: number): void {
    const clock = clockOf(this.registry);
    this.isDue = true;
    if (clock.isRunning) this.timers.push(clock.after(delay, () => this.wake()));
    else soon(() => this.wake());
  }

  wake(): void {
    const { next } = this;
    this.stopWaking();
    if (!next) return;
    this.next = undefined;
    next.wakeUp.status = 'fulfilled';
    next.fulfil();
    development?.actTurnsOf(this.registry).noteWake();
    this.onWake?.();
  }

  stopWaking(): void {
    this.isDue = false;
    for (const cancel of this.timers.splice(0)) cancel();
    suspensionsOf(this.registry).waits.delete(this);
  }

  finish(): void {
    const suspensions = suspensionsOf(this.registry);
    const wasLast = suspensions.waits.size === 1 && suspensions.waits.has(this);
    this.isFinished = true;
    this.wake();
    if (wasLast) suspensions.onQuiet();
  }
}
