import type { Outbox } from './outbox.js';
import { createWeave } from './weave.js';

/** What Node's streams and its compression middleware have besides. */
type Response = NodeJS.WritableStream & { destroy?(error?: Error): void; flush?(): void };

/** A stream that writes what it is given to `response`, with the outbox's notices. */
export function weaveInto(response: Response, outbox: Outbox): NodeJS.WritableStream {
  // An import would have to be resolved by each bundler for a browser, too.
  const { finished, Writable } = globalThis.process.getBuiltinModule('node:stream');
  const weave = createWeave(outbox);
  let onDrain: (() => void) | undefined;
  let hasEnded = false;

  /** It stays corked to the end of each tick, so that `writev` gets whole bursts. */
  class BurstWritable extends Writable {
    override write(chunk: unknown, ...rest: never[]): boolean {
      this.cork();
      queueMicrotask(() => this.uncork());
      return super.write(chunk, ...(rest as []));
    }
  }

  const input = new BurstWritable({
    writev(chunks, done) {
      const html = weave(chunks.map(({ chunk }) => chunk));
      if (!html) return done();
      const hasRoom = response.write(html);
      response.flush?.();
      if (hasRoom) done();
      else onDrain = done;
    },
    final(done) {
      hasEnded = true;
      response.end();
      done();
    },
    destroy(error, done) {
      if (!hasEnded) response.destroy?.(error ?? undefined);
      done(error);
    },
  });

  response.on('drain', () => {
    const done = onDrain;
    onDrain = undefined;
    done?.();
  });
  // React stops rendering when its destination closes.
  finished(response, { readable: false }, () => {
    if (hasEnded) return;
    hasEnded = true;
    input.destroy();
  });
  outbox.onNotice = () => {
    if (input.writable) input.write('');
  };
  return input;
}
