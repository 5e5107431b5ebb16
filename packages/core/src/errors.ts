import { withHint } from './hints.js';

/** A fault in how an app is wired or used. Errors of your own factories are never wrapped in it. */
export class InjectionError extends Error {
  override name = 'InjectionError';

  constructor(
    /** The kind of fault, such as `CYCLE`. Stable across releases, unlike the message. */
    readonly code: string,
    detail: string,
    /** What was being built, outermost first: `['room("a").repo', 'app.socket']`. */
    readonly path: readonly string[] = [],
  ) {
    super(withHint([code, detail, path.join(' → ')].filter(Boolean).join(': ')));
  }
}
