import type { Read } from '../../lifetimes/registry.js';
import type { Outdating } from '../state.js';
import { MEMORY } from './limits.js';

/** A dep for one key, in any build of its component; or a request, as a binding spells it. */
export type Place = Read | string;

/** The times in a row that one thing has happened in one place. */
export class Streak {
  length = 0;

  /** @param free - How long it may get before it is too long. */
  constructor(private readonly free: number) {}

  get isTooLong(): boolean {
    return this.length > this.free;
  }
}

/** The streaks of one guard. They outlast recipes, since a component is built anew with new ones. */
export class Streaks<Kind extends Streak> {
  /** The oldest first. */
  private readonly byPlace = new Map<string, { readonly streak: Kind; readonly setAt: number }>();

  constructor(private readonly state: Outdating) {}

  get(place: Place): Kind | undefined {
    if (this.byPlace.size === 0) return undefined;
    this.forgetOld();
    return this.byPlace.get(this.nameOf(place))?.streak;
  }

  set(place: Place, streak: Kind): void {
    this.delete(place);
    this.byPlace.set(this.nameOf(place), { streak, setAt: performance.now() });
  }

  delete(place: Place): void {
    this.byPlace.delete(this.nameOf(place));
  }

  private nameOf(place: Place): string {
    return typeof place === 'string' ? place : this.state.placeOf(place);
  }

  private forgetOld(): void {
    for (const [place, { setAt }] of this.byPlace) {
      if (performance.now() - setAt < MEMORY) return;
      this.byPlace.delete(place);
    }
  }
}
