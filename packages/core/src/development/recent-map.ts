const GENERATION = 4096;

/** A weak map of the newest few thousand entries. A plain one keeps the largest size that it had. */
export class RecentMap<Value> {
  private newer = new WeakMap<object, Value>();
  private older = new WeakMap<object, Value>();
  private count = 0;

  get(key: object): Value | undefined {
    return this.newer.get(key) ?? this.older.get(key);
  }

  set(key: object, value: Value): void {
    if (++this.count % GENERATION === 0) [this.older, this.newer] = [this.newer, new WeakMap()];
    this.newer.set(key, value);
  }
}
