/*
 * A render needs its values at once, but may never commit. So an injection starts as an *attempt*,
 * held by a timer. At commit it passes to the screen's effects, and it ends a microtask after the
 * last of those has let go, which outlasts StrictMode's replay and the children's cleanups.
 */
import type { OwnedLifetime } from '@ninelives/api';
import type { Host, Memory } from './host.js';
import { restartTimer, type Timed } from './timer.js';

export interface Injection extends Timed {
  readonly host: Host;
  readonly slot: Slot;
  readonly lifetime: OwnedLifetime;
  /** The hook, the injector's name, the method, and the key of each argument. */
  readonly request: unknown[];
  value?: unknown;
  /** How many effects hold it. */
  effects: number;
  /** `Memory.renders` at its last render; from its commit on, at that. */
  render: number;
  /** Set while the value is being waited for. No timer runs until then. */
  loading?: Promise<unknown>;
  wasCommitted?: boolean;
}

/** The injections of one hook. A transition renders with its own while the screen keeps the old. */
export interface Slot {
  committed?: Injection;
  rendered?: Injection;
}

/** Notes that a render which may never commit uses `injection`. */
export function attempt(injection: Injection): void {
  const { host, lifetime } = injection;
  injection.render = ++host.memory.renders;
  host.memory.attempts.add(injection);
  if (!injection.loading) restartTimer(injection, host.abandonAfter, lifetime.dispose);
}

export function endAttempt(injection: Injection): void {
  clearTimeout(injection.timer);
  injection.host.memory.attempts.delete(injection);
}

export function commit(injection: Injection): void {
  const { memory } = injection.host;
  injection.slot.committed = injection;
  injection.wasCommitted = true;
  endAttempt(injection);
  if (!memory.attempts.size) return;
  injection.render = memory.renders;
  tidySoon(memory).committed.push(injection);
}

/** Holds `injection` for an effect, and returns the cleanup. */
export function retain(injection: Injection): () => void {
  injection.effects++;
  return () => {
    if (!--injection.effects) tidySoon(injection.host.memory).dropped.push(injection);
  };
}

export interface Changes {
  readonly committed: Injection[];
  readonly dropped: Injection[];
}

function tidySoon(memory: Memory): Changes {
  if (!memory.changes) void Promise.resolve(memory).then(tidy);
  return (memory.changes ??= { committed: [], dropped: [] });
}

function tidy(memory: Memory): void {
  const { committed, dropped } = memory.changes!;
  memory.changes = undefined;
  for (const { effects, lifetime } of dropped) if (!effects) void lifetime.dispose();
  if (!memory.attempts.size) return;

  // A root works on one tree at a time, so a commit is the end of all that it rendered earlier.
  // Attempts at other requests stay, since their retries are still to come.
  const keyOf = ({ host, request }: Injection) => host.registry.keyOf(request);
  const commits = new Map(committed.map((injection) => [keyOf(injection), injection]));
  for (const earlier of memory.attempts) {
    const retry = commits.get(keyOf(earlier));
    if (retry?.host.root === earlier.host.root && earlier.render <= retry.render) {
      void earlier.lifetime.dispose();
    }
  }
}
