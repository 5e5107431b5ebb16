/*
 * A render needs its values at once, but may never commit. So an injection starts as an *attempt*,
 * held by a timer. At commit it passes to the screen's effects, and it ends a microtask after the
 * last of those has let go, which outlasts StrictMode's replay and the children's cleanups.
 */
import type { OwnedLifetime } from '@ninelives/api';
import type { Host } from './host.js';
import { atOnceInDevelopment, restartTimer, soon, type Timed } from './timer.js';

export interface Injection extends Timed {
  readonly host: Host;
  readonly lifetime: OwnedLifetime;
  /** The key of the hook, the injector's name, the method and the arguments together. */
  readonly request: string;
  result?: unknown;
  /** How many effects hold it. */
  effects: number;
  /** When it was last rendered. Zero once it has committed. */
  render?: number;
  /** Set while the value is being waited for. No timer runs until then. */
  loading?: Promise<unknown>;
}

/** Tells which renders came before a commit. */
let renders = 0;

/** Notes that a render which may never commit uses `injection`. */
export const attempt = (injection: Injection): void => {
  const { host, lifetime } = injection;
  injection.render = ++renders;
  host.attempts.add(injection);
  // Most renders commit in the same task, and a timer would be a third of the cost of their mount.
  (atOnceInDevelopment() ?? soon)(() => {
    if (host.attempts.has(injection) && !injection.loading) {
      restartTimer(injection, host.abandonAfter, lifetime.dispose);
    }
  });
};

export const endAttempt = (injection: Injection): void => {
  clearTimeout(injection.timer);
  injection.host.attempts.delete(injection);
};

/**
 * A root works on one tree at a time, so a commit is the end of all that it rendered earlier. Yet
 * attempts at other requests stay, since their retries are still to come.
 */
export const commit = (injection: Injection): void => {
  const latest = renders;
  injection.render = 0;
  endAttempt(injection);
  soon(() => {
    for (const other of injection.host.attempts) {
      if (
        other.request === injection.request &&
        other.host.root === injection.host.root &&
        other.render! <= latest
      ) {
        void other.lifetime.dispose();
      }
    }
  });
};

/** Holds `injection` for an effect, and returns the cleanup. */
export const retain = (injection: Injection): (() => void) => {
  injection.effects++;
  return () => {
    injection.effects--;
    soon(() => {
      if (!injection.effects) void injection.lifetime.dispose();
    });
  };
};
