// Warns of an argument that is made anew at each render, and so injects anew at each render.
import type { Call } from './call.js';
import { memoryOf, type Host, type Memory } from './host.js';
import { isPlain, methodName } from './labels.js';
import { loadsOf, type Loads } from './loads.js';
import type { Slot } from './use-injection.js';

/** One change may be meant. This many in a row, with no render of equal arguments between, is not. */
const SUSPICIOUS = 2;

interface Streak {
  call: Call;
  length: number;
  repeating?: boolean;
}

export function noteRender(slot: Slot & { streak?: Streak }, call: Call, host: Host): void {
  const streak = (slot.streak ??= { call, length: 0 });
  const culprit = findCulprit(streak.call[2], call[2], host);
  if (culprit) streak.length++;
  else if (!streak.repeating) streak.length = 0;
  streak.call = call;
  // StrictMode repeats a render at once, with the same props. That is no sign of stable arguments.
  streak.repeating = !!culprit;
  if (culprit) void Promise.resolve().then(() => (streak.repeating = false));
  if (culprit && streak.length === SUSPICIOUS) warn(host, call, culprit);
}

/**
 * A screen that suspends before its first commit keeps no state, so its retries are recognised from
 * outside: a load has settled, and instead of coming for its outcome, a render asks for its twin.
 */
export function noteLoad(host: Host, call: Call, key: unknown): void {
  const loads: Loads & { streaks?: Map<string, Streak & { key: unknown }> } = loadsOf(host);
  const streaks = (loads.streaks ??= new Map());
  const last = streaks.get(methodName(call));
  let length = 0;
  if (last && !loads.shared.has(key) && !host.failures.has(key)) {
    const culprit = findCulprit(last.call[2], call[2], host);
    const earlier = loads.shared.get(last.key);
    const orphaned = earlier
      ? earlier.arrived && ![...earlier.callers].some((caller) => caller.render === 0)
      : host.failures.has(last.key);
    if (culprit) length = last.length + Number(!!orphaned);
    if (culprit && orphaned && length === SUSPICIOUS) warn(host, call, culprit);
  }
  streaks.set(methodName(call), { call, key, length });
}

function warn({ registry }: Host, call: Call, [index, ...path]: string[]): void {
  const argument = `argument ${Number(index) + 1}${path.length ? ` (at .${path.join('.')})` : ''}`;
  const subject = `${argument} of ${methodName(call)}`;
  const memory: Memory & { warned?: Set<string> } = memoryOf(registry);
  if ((memory.warned ??= new Set()).has(subject)) return;
  memory.warned.add(subject);
  console.warn(
    `Ninelives: ${subject} is a new function or class instance at each render, so each render ` +
      'injects again. Make it outside the component, or pass plain data.',
  );
}

/** Where two values hold look-alikes that compare by identity, if they differ in nothing else. */
function findCulprit(before: object, after: object, host: Host): string[] | undefined {
  const { keyOf } = host.registry;
  let culprit: string[] | undefined;
  for (const [name, now] of Object.entries(after)) {
    const then: unknown = before[name as never];
    if (Object.is(keyOf(then), keyOf(now))) continue;
    const inside = alike(then, now) && (isPlain(now) ? findCulprit(then as object, now, host) : []);
    if (!inside) return;
    culprit ??= [name, ...inside];
  }
  return culprit;
}

function alike(a: unknown, b: unknown): boolean {
  if (Object(a) !== a || Object(b) !== b || a instanceof Date) return false;
  return typeof a === 'function'
    ? String(a) === String(b)
    : Object.getPrototypeOf(a) === Object.getPrototypeOf(b);
}
