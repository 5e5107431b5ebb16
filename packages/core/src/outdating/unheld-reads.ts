/*
 * A lazyDep may be read with no lifetime current. If it goes stale during that very read, nothing holds
 * it, and its value would be disposed before the reader had it. So its component keeps it until the
 * dep is built again.
 */
import { Instance } from '../deps/instance.js';
import { batch } from '../deps/phases.js';
import { usersOf } from '../deps/users.js';
import { afterRead } from '../lifetimes/after-read.js';
import type { BaseLifetime } from '../lifetimes/lifetime.js';
import { disown } from './edges.js';
import { outdatingIn, type Outdating, type Part } from './state.js';

export function isInUnheldRead(thing: BaseLifetime): thing is Instance {
  if (!(thing instanceof Instance) || thing.kind !== 'lazyDep') return false;
  return (thing.status === 'building' || batch.includes(thing)) && usersOf(thing).length === 0;
}

export function keepUntilRebuilt(instance: Instance): void {
  outdatingIn(instance.registry).part(UnheldReads).keep(instance);
}

class UnheldReads implements Part {
  private readonly byPlace = new Map<string, Instance>();

  constructor(private readonly state: Outdating) {}

  keep(instance: Instance): void {
    const place = this.state.placeOf(instance.recipe);
    this.byPlace.set(place, instance);
    instance.onDispose(() => this.byPlace.get(place) === instance && this.byPlace.delete(place));
  }

  began(instance: Instance): void {
    if (this.byPlace.size === 0) return;
    const earlier = this.byPlace.get(this.state.placeOf(instance.recipe));
    if (earlier) afterRead(() => disown(earlier));
  }
}
