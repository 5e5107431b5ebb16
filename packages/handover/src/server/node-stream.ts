import type { Outbox } from './outbox.js';
import { Weave } from './weave.js';

/** What Node's streams and its compression middleware have besides. */
type Response = NodeJS.WritableStream & { destroy?(error?: Error): void; flush?(): void };

/**
 * A stream that writes what it is given to `response`, with the outbox's notices. It queues nothing,
 * even while the response is full, as a template's next tag is written right after React's shell.
 */
export function weaveInto(response: Response, outbox: Outbox): NodeJS.WritableStream {
  // An import would have to be resolved by each bundler for a browser, too.
  const { finished, Writable } = globalThis.process.getBuiltinModule('node:stream');
  const weave = new Weave(outbox);
  let isFull = false;
  let isFlushDue = false;
  let hasEnded = false;

  /** Its writer waits for the response, and for no queue of its own. */
  class Input extends Writable {
    override write(chunk: unknown, ...rest: never[]): boolean {
      return super.write(chunk, ...(rest as [])) && !isFull;
    }
  }

  const input = new Input({
    highWaterMark: Number.MAX_SAFE_INTEGER,
    write(chunk, _, done) {
      guard(() => send(weave.add(chunk)));
      done();
    },
    final(done) {
      // React ends at once if the shell is all there is, and a template's last tags are yet to come.
      soon(() => {
        send(weave.end());
        response.end();
        hasEnded = true;
        done();
      });
    },
    destroy(error, done) {
      if (!hasEnded) response.destroy?.(error ?? undefined);
      done(error);
    },
  });

  function send(html: string): void {
    if (!html) return;
    // Middleware that wraps `write` may return nothing.
    isFull = response.write(html) === false;
    if (isFlushDue) return;
    isFlushDue = true;
    soon(() => {
      isFlushDue = false;
      response.flush?.();
    });
  }

  /** Runs after all the writes of this tick. */
  function soon(work: () => void): void {
    queueMicrotask(() => {
      if (!hasEnded && !input.destroyed) guard(work);
    });
  }

  /** A response that throws fails its own request, and not the process. */
  function guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      outbox.report(error);
      // The response is given the error, so a writer need not listen for it here.
      input.on('error', () => {}).destroy(error as Error);
    }
  }

  response.on('drain', () => {
    isFull = false;
    input.emit('drain');
  });
  // React stops rendering when its destination closes.
  finished(response, { readable: false }, () => {
    if (hasEnded) return;
    hasEnded = true;
    input.destroy();
  });
  outbox.onNotice = () => soon(() => send(weave.notices()));
  return input;
}
