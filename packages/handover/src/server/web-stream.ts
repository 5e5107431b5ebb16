import type { Outbox } from './outbox.js';
import { createWeave } from './weave.js';

type Read = ReadableStreamReadResult<Uint8Array>;

/** A stream of `html` with the outbox's notices. It reads `html` only when it is read itself. */
export function weaveThrough(html: ReadableStream<Uint8Array>, outbox: Outbox) {
  const reader = html.getReader();
  const weave = createWeave(outbox);
  const encoder = new TextEncoder();
  /** A read that has not been used. It outlasts the burst whose end it showed. */
  let next: Promise<Read> | undefined;
  let isDone = false;
  let isCancelled = false;

  /** All that is there by the next task. React writes in one go, so that ends where a burst does. */
  async function readBurst(): Promise<Uint8Array[]> {
    const nextTask = new Promise<void>((resolve) => setTimeout(resolve));
    const burst = [];
    while (!isDone) {
      const read = await Promise.race([(next ??= reader.read()), nextTask]);
      if (!read) break;
      next = undefined;
      isDone = read.done;
      if (read.value) burst.push(read.value);
    }
    return burst;
  }

  async function nextOutput(): Promise<string> {
    for (;;) {
      const output = weave(await readBurst());
      if (output || isDone) return output;
      await Promise.race([next, new Promise<void>((resolve) => (outbox.onNotice = resolve))]);
    }
  }

  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const output = await nextOutput();
        if (isCancelled) return;
        if (output) controller.enqueue(encoder.encode(output));
        if (isDone) controller.close();
      },
      cancel(reason) {
        isCancelled = true;
        return reader.cancel(reason);
      },
    },
    { highWaterMark: 0 },
  );
}
