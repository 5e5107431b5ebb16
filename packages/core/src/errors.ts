import { hintFor, type Code } from './hints.js';

/** A fault in how an app is wired or used. Errors of your own factories are never wrapped in it. */
export class InjectionError extends Error {
  /** The kind of fault, such as `CYCLE`. Stable across releases, unlike the message. */
  readonly code: string;
  /** What was being built, outermost first: `['room("a").repo', 'app.socket']`. */
  readonly path: readonly string[];

  constructor(code: string, detail: string, path: readonly string[] = []) {
    const facts = [code, detail, path.join(' → ')].filter(Boolean);
    super(facts.join(': ') + hintFor(code as Code));
    this.name = 'InjectionError';
    this.code = code;
    this.path = path;
  }
}

/** Guards an argument that plain JavaScript could get wrong. */
export function check(ok: unknown, expected: string): asserts ok {
  if (!ok) throw new InjectionError('BAD_ARGUMENT', `expected ${expected}`);
}

export function checkFunction(value: unknown, name: string): void {
  if (typeof value !== 'function') check(false, `${name} to be a function`);
}
