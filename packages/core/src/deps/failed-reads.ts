/*
 * A failed instance ends, and its edges with it. Those who read it and live on are noted here, so
 * that an invalidation or a refresh of that dep still finds them.
 */
import type { BaseLifetime, Registry } from '../lifetimes/lifetime.js';
import type { Read } from '../lifetimes/registry.js';
import { Instance, isSameRead } from './instance.js';
import { usersOf } from './users.js';

type FailedReads = NonNullable<Registry['tree']['failedReads']>;

/** To be called before `failed` ends. Its readers also lack whatever failed for it. */
export function noteFailedRead(failed: Instance): void {
  const { wrapper, ordinal, component, entry } = failed.recipe;
  // The recipe for a key would keep that key in memory.
  const read = entry ? { wrapper, ordinal, component, entry } : failed.recipe;
  const lacking = [read, ...(failed.registry.tree.failedReads?.get(failed) ?? [])];
  for (let reader of usersOf(failed)) {
    // A newDep that is still being built may leave no trace.
    while (reader instanceof Instance && reader.kind === 'newDep' && reader.reader) {
      reader = reader.reader;
    }
    addFailedReads(reader, lacking);
  }
}

export function addFailedReads(reader: BaseLifetime, lacking: Read[]): void {
  if (reader.ended) return;
  const reads = (reader.registry.tree.failedReads ??= new Map() as FailedReads);
  const others = reads.get(reader)?.filter((old) => !lacking.some((it) => isSameRead(old, it)));
  reads.set(reader, lacking.concat(others ?? []));
}
