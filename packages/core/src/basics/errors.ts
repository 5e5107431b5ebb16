import type { Code } from '../development/hints.js';
import { findDevelopmentTools } from '../development/index.js';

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
    const facts = [code, detail, path.join(' → ')].filter(Boolean).join(': ');
    const hint = findDevelopmentTools()?.hintFor(code, facts);
    super(hint ? `${facts}\n${hint}` : facts);
  }
}

/** A dep or component, as an error's path sees it. */
export interface Step {
  name(): string;
}

/** Those whose factories, builders or hooks are on the call stack, outermost first. */
export const running: Step[] = [];

/** Throws an error whose path runs through all that is being built, and on to `ahead`. */
export function fail(code: Code, detail = '', ahead?: Step): never {
  const path = running.concat(ahead ?? []).map((step) => step.name());
  throw new InjectionError(code, detail, path);
}
