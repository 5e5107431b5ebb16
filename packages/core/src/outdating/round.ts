import type { Recipe } from '../deps/instance.js';

/** One build of a successor, as those who asked for it see it. */
export class Round {
  /** The deps whose refreshes led to it. */
  readonly causes = new Set<Recipe>();
  readonly promise: Promise<unknown>;
  resolve!: (outcome?: Promise<unknown>) => void;
  reject!: (error: unknown) => void;

  constructor() {
    this.promise = new Promise((resolve, reject) => Object.assign(this, { resolve, reject }));
    this.promise.catch(() => {}); // A retry has nobody waiting for it.
  }

  addCauses(causes: Iterable<Recipe>): void {
    for (const cause of causes) this.causes.add(cause);
  }
}
