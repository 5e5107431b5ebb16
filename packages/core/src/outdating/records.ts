import type { Read } from '../lifetimes/registry.js';
import type { Outdating } from './state.js';

/** A record that nothing has set for this many milliseconds is forgotten. */
const MEMORY = 60_000;

/**
 * What is remembered of the instances in one place. It has to outlast their recipes, since a component
 * is built anew with new ones.
 */
export class Records<T> {
  /** The oldest first. */
  private readonly byPlace = new Map<string, { readonly value: T; readonly setAt: number }>();

  constructor(private readonly state: Outdating) {}

  get(read: Read): T | undefined {
    this.forgetOld();
    if (this.byPlace.size === 0) return undefined;
    return this.byPlace.get(this.state.placeOf(read))?.value;
  }

  set(read: Read, value: T): void {
    this.delete(read);
    this.byPlace.set(this.state.placeOf(read), { value, setAt: performance.now() });
  }

  delete(read: Read): void {
    this.byPlace.delete(this.state.placeOf(read));
  }

  private forgetOld(): void {
    for (const [place, { setAt }] of this.byPlace) {
      if (performance.now() - setAt < MEMORY) return;
      this.byPlace.delete(place);
    }
  }
}
