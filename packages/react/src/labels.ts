import type { Call } from './call.js';
import type { Injection } from './injection.js';
import type { SharedInjection } from './loads.js';

/** What `@ninelives/core/inspect` reads from a screen's lifetime. */
interface Labelled {
  screen?: {
    readonly reactComponent: string | undefined;
    isCommitted: () => boolean;
    /** The lifetime holds nothing, and stands for a share in another. */
    hidden?: boolean;
  };
}

/** `chat.room("a")` */
export function describe(call: Call): string {
  return `${methodName(call)}(${call[2].map(show).join(', ')})`;
}

export function addLabel(injection: Injection): void {
  (injection.lifetime as Labelled).screen = {
    reactComponent: renderingComponent(),
    isCommitted: () => injection.render === 0,
  };
}

export function shareLabel({ lifetime, callers }: SharedInjection, caller: Injection): void {
  const own = (caller.lifetime as Labelled).screen!;
  const isCommitted = () => [...callers].some((each) => each.render === 0);
  const screen = ((lifetime as Labelled).screen ??= { ...own, isCommitted });
  own.hidden = true;
  caller.lifetime.onDispose(() => {
    if (caller.render === 0) screen.isCommitted = () => true;
  });
}

export function methodName([injector, selection]: Call): string {
  return `${injector.name}.${typeof selection === 'function' ? 'select' : String(selection)}`;
}

function show(value: unknown): string {
  const text = spell(value, 2);
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}

function spell(value: unknown, depth: number): string {
  if (typeof value === 'string' || value instanceof Date) return JSON.stringify(value);
  if (typeof value === 'function') return value.name || 'function';
  if (!value || typeof value !== 'object') return String(value);
  if (!isPlain(value)) return value.constructor.name;
  if (!depth) return '…';
  if (Array.isArray(value)) return `[${value.map((item) => spell(item, depth - 1))}]`;
  return `{${Object.entries(value).map(([name, item]) => `${name}:${spell(item, depth - 1)}`)}}`;
}

export function isPlain(value: object): boolean {
  return Array.isArray(value) || !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value);
}

/**
 * React's public API names a component's owners but not the component, so this takes the nearest
 * function on the call stack that is named as components are. The second form is Firefox's and Safari's.
 */
function renderingComponent(): string | undefined {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 20;
  const { stack = '' } = new Error();
  Error.stackTraceLimit = limit;
  return /^(?:\s+at )?([A-Z][\w$]*)(?: \(|@)/m.exec(stack)?.[1];
}
