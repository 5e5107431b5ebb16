/*
 * Inside `act`, React does nothing until that ends, however much time the fake timers let pass. So
 * once React has been woken, a timer that gives something up also waits for its turn, which an update
 * of the provider shows. It is not asked without need, since any update has it retry its transitions.
 */
import type { Registry } from '@ninelives/api';
import * as React from 'react';
import { clockOf, soon, type Cancel } from '../basics/clock.js';
import { perRegistry } from '../basics/per-registry.js';
import { isUnderAct } from '../basics/rendering.js';

const { act } = React as { act?: (work: () => void) => void };

class ActTurns {
  /** Each renders one of the providers that are showing. */
  readonly updates = new Set<() => void>();
  /** React hears of a fulfilled promise in a microtask, and acts on it in its next turn. */
  private wake: 'unheard' | 'heard' | 'answered' = 'answered';
  private readonly waiting = new Set<() => void>();

  constructor(private readonly registry: Registry) {}

  noteWake(): void {
    this.wake = 'unheard';
    soon(() => (this.wake = 'heard'));
  }

  noteTurn(): void {
    const waiting = [...this.waiting];
    this.waiting.clear();
    if (waiting.length && this.wake === 'heard') this.wake = 'answered';
    for (const onTurn of waiting) onTurn();
  }

  after(delay: number, work: () => void): Cancel {
    let isCancelled = false;
    const onTurn = () => {
      if (this.wake !== 'answered') cancel = this.after(delay, work);
      else soon(() => isCancelled || work()); // React's retries come after that update.
    };
    let cancel = clockOf(this.registry).after(delay, () => {
      const [update] = this.updates;
      if (this.wake === 'answered' || !act || !update || !isUnderAct()) return work();
      this.waiting.add(onTurn);
      if (this.waiting.size === 1) act(update); // Inside another `act`, this one waits for that.
    });
    return () => {
      isCancelled = true;
      cancel();
      this.waiting.delete(onTurn);
    };
  }
}

export const actTurnsOf = /* @__PURE__ */ perRegistry((registry) => new ActTurns(registry));

/** To be called below each provider. A layout effect, since one that a fallback hides can't commit. */
export function useActTurns(registry: Registry): void {
  const [count, update] = React.useReducer((count: number) => count + 1, 0);
  const connect = (shown: number | null) => {
    const turns = actTurnsOf(registry);
    if (shown === null) turns.updates.delete(update);
    else turns.updates.add(update);
    turns.noteTurn();
  };
  // React 18 would warn of `useLayoutEffect` on the server.
  React.useImperativeHandle(connect, () => count);
}
