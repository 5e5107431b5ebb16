// Work that has to wait until the graph is whole again, when the outermost read returns.

let depth = 0;
let time: number | undefined;
let postponed: (() => void)[] = [];

export function beginRead(): void {
  depth++;
}

export function endRead(): void {
  depth--;
  if (depth > 0) return;
  time = undefined;
  if (postponed.length === 0) return;
  const tasks = postponed;
  postponed = [];
  for (const task of tasks) task();
}

/** `performance.now()`, asked once for all that a read builds. */
export function timeOfRead(): number {
  return (time ??= performance.now());
}

/** Runs `work` as one read. */
export function asRead<T>(work: () => T): T {
  beginRead();
  try {
    return work();
  } finally {
    endRead();
  }
}

/** Runs `task` when the outermost read returns, or at once outside any. It must not throw. */
export function afterRead(task: () => void): void {
  if (depth > 0) postponed.push(task);
  else task();
}
