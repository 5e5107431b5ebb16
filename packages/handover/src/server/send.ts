import type { Registry } from '@ninelives/api';
import { mistake } from '../errors.js';
import { weaveInto } from './node-stream.js';
import { attachOutbox } from './outbox.js';
import { elementOf } from './weave.js';
import { weaveThrough } from './web-stream.js';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- For an app without Node's types.
  namespace NodeJS {
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- Those merge with it.
    interface WritableStream {}
  }
}

/** Writes a registry's values into one page. Use the method that fits your renderer. */
interface Handover {
  /** For `renderToPipeableStream`. Gives a `Writable`: `stream.pipe(handover.into(response))`. */
  into(response: NodeJS.WritableStream): NodeJS.WritableStream;
  /** For `renderToReadableStream`: `new Response(handover.through(stream))`. */
  through(html: ReadableStream<Uint8Array>): ReadableStream<Uint8Array>;
  /** For `renderToString`: the values that have come. Put them in the page ahead of its HTML. */
  html(): string;
}

/**
 * Collects what `handOver` loads, to write it into the page. Call it on the server, in the tick that
 * makes a request's registry. The visitor can read all that is handed over.
 *
 * @example
 * ```tsx
 * const handover = sendHandover(registry);
 * const stream = renderToPipeableStream(<Page registry={registry} />, {
 *   onShellReady: () => stream.pipe(handover.into(response)),
 * });
 * ```
 */
export function sendHandover(registry: Registry): Handover {
  const outbox = attachOutbox(registry);
  let hasStream = false;

  function claimStream(): void {
    if (hasStream) throw mistake('DUPLICATE', 'this handover has a stream already');
    hasStream = true;
  }

  return {
    into(response) {
      if (!response?.on) throw mistake('BAD_ARGUMENT', 'into needs a Node.js Writable');
      claimStream();
      return weaveInto(response, outbox);
    },
    through(html) {
      if (!html?.getReader) throw mistake('BAD_ARGUMENT', 'through needs a ReadableStream');
      claimStream();
      return weaveThrough(html, outbox);
    },
    html: () => elementOf(outbox.takeValues()),
  };
}
