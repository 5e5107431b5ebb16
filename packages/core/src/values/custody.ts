const RECENT = 8;

/**
 * The disposables that some dep is in charge of. An object's first entry in any set is slow, as the
 * engine has to give it a hash. Many values are short-lived, so the newest few are only listed.
 */
export class Custody {
  private readonly recent: (object | undefined)[] = [];
  private next = 0;
  private readonly older = new WeakSet<object>();

  has(value: object): boolean {
    return this.recent.includes(value) || this.older.has(value);
  }

  add(value: object): void {
    const displaced = this.recent[this.next];
    if (displaced) this.older.add(displaced);
    this.recent[this.next] = value;
    this.next = (this.next + 1) % RECENT;
  }

  /** For a value that will never be deleted, and so must not be kept in memory. */
  addForGood(value: object): void {
    this.older.add(value);
  }

  delete(value: object): void {
    const at = this.recent.indexOf(value);
    if (at >= 0) this.recent[at] = undefined;
    else this.older.delete(value);
  }
}
