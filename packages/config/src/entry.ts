/** One key as a source sets it, before interpolation. */
export interface Entry {
  readonly key: string;
  readonly value: string;
  /** Where it was set, for errors: `source 1, line 3`. */
  readonly origin: string;
  /**
   * The offsets in `value` of the characters that the file wrote after a backslash. The format
   * drops that backslash, so only this tells `\${a}` from `${a}`. A record's entries have none:
   * their values are data, and are not expanded.
   */
  readonly escaped?: ReadonlySet<number>;
}

/** The entry that won each key. */
export type Entries = ReadonlyMap<string, Entry>;
