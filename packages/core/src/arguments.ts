// Guards for arguments that the types rule out, but plain JavaScript could get wrong. They are for
// development: in a production bundle `checkArgument` is empty, and the rest is dropped.
import { fail } from './current.js';

/** What an argument or option that may be left out has to be, and whether `value` is that. */
function optional(name: string, value: unknown): [expected: string, ok: unknown] | undefined {
  switch (name) {
    case 'options':
      return ['an object', value && typeof value === 'object'];
    case 'provider':
      return ['an instance, not a class', typeof value !== 'function'];
    case 'parent':
      return ['a DependencyRegistry', Object(value).registerLazy];
    case 'signal':
      return ['an AbortSignal', Object(value).addEventListener];
    case 'name':
      return ['a string', typeof value === 'string'];
    case 'keepAlive':
    case 'maxIdle':
      return ['a number, 0 or more', typeof value === 'number' && value >= 0];
    case 'dispose':
      return ['a function or false', value === false || typeof value === 'function'];
    case 'wire':
    case 'init':
    case 'key':
    case 'onError':
      return ['a function', typeof value === 'function'];
  }
}

/** Says what is wrong, if anything. Every argument that is required is a function. */
function faultOf(name: string, value: unknown): string | undefined {
  const rule = optional(name, value);
  if (!rule) return typeof value === 'function' ? undefined : `expected ${name} to be a function`;
  if (value === undefined) return;
  if (!rule[1]) return `expected ${name} to be ${rule[0]}`;
  if (name !== 'options') return;
  for (const field in value as object) {
    const option = (value as Record<string, unknown>)[field];
    const fault = optional(field, option) && faultOf(field, option);
    if (fault) return fault;
  }
}

let development: boolean | undefined;

/** Reading the environment is slow in Node, so it is read once. */
function faultInDevelopment(name: string, value: unknown): string | undefined {
  try {
    development ??= process.env.NODE_ENV !== 'production';
  } catch {
    development = false; // A browser with no bundler has no `process`.
  }
  if (development) return faultOf(name, value);
}

export function checkArgument(name: string, value: unknown): void {
  // The second half is for bundlers.
  if (/* @__PURE__ */ faultInDevelopment(name, value) && process.env.NODE_ENV !== 'production') {
    fail('BAD_ARGUMENT', faultOf(name, value));
  }
}
