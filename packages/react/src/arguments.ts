// Guards for arguments that the types rule out, but plain JavaScript could get wrong. They are for
// development: in a production bundle `checkArgument` is empty, and the rest is dropped.
import type { Call } from './call.js';
import { fail } from './errors.js';

type Argument = 'registry' | 'deps' | 'method';

let development: boolean | undefined;

function isDevelopment(): boolean {
  try {
    return (development ??= process.env.NODE_ENV !== 'production');
  } catch {
    return (development = false); // A browser with no bundler has no `process`.
  }
}

/** Names what is wrong, if anything. For a method, `value` is the delegate. */
function faultOf(name: Argument, value: unknown, call?: Call): string | undefined {
  if (!isDevelopment()) return;
  if (name === 'registry' && !Object(value).keyOf) return name;
  if (name === 'deps' && !Array.isArray(value)) return name;
  if (call && typeof Object(value)[call[1] as PropertyKey] !== 'function') {
    return `${call[0].name}.${String(call[1])}`;
  }
}

export function checkArgument(name: Argument, value: unknown, call?: Call): void {
  // The second half is for bundlers.
  if (/* @__PURE__ */ faultOf(name, value, call) && process.env.NODE_ENV !== 'production') {
    fail('BAD_ARGUMENT', faultOf(name, value, call)!);
  }
}
