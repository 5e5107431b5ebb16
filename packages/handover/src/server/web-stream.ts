import type { Outbox } from './outbox.js';
import { Weave } from './weave.js';

/** A stream of `html` with the outbox's notices. It reads `html` only when it is read itself. */
export function weaveThrough(html: ReadableStream<Uint8Array>, outbox: Outbox) {
  const reader = html.getReader();
  const weave = new Weave(outbox);
  const encoder = new TextEncoder();
  /** A read that has not been used, as a notice came first. */
  let reading: Promise<ReadableStreamReadResult<Uint8Array>> | undefined;
  let isDone = false;
  let isCancelled = false;

  async function nextOutput(): Promise<string> {
    const notices = weave.notices();
    if (notices) return notices;

    const noticed = new Promise<void>((resolve) => (outbox.onNotice = resolve));
    const read = await Promise.race([(reading ??= reader.read()), noticed]);
    if (!read) return '';
    reading = undefined;
    isDone = read.done;
    return read.done ? weave.end() : weave.add(read.value);
  }

  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        let output = '';
        while (!output && !isDone) output = await nextOutput();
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
