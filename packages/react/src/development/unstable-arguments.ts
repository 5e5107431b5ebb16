// Warns of an argument that is made anew at each render, and so injects anew at each render.
import { soon } from '../basics/clock.js';
import { perRegistry } from '../basics/per-registry.js';
import { isAtom, type Copy } from '../requests/arguments.js';
import { titleOf, type Signature } from '../requests/request.js';
import { spell } from '../requests/spelling.js';

/** One change may be meant. This many in a row, with no render of equal arguments between, is not. */
const SUSPICIOUS = 2;

/**
 * For how long retries must have differed before the warning. A slider on a busy page can do that
 * for a moment, so what could be a real change takes longer than a look-alike.
 */
const STALLED_MS = { lookAlike: 200, change: 1500 };

/** What `useId` gives in React 18, 19.1 and 19.2. */
const GENERATED_ID = /^(:r\w+:|«r\w+»|_r_\w+_)$/;

/** A place where two lists of arguments differ: the index of the argument, then the way into it. */
interface Difference {
  readonly path: readonly PropertyKey[];
  readonly now: Copy;
  /** The two values compare by identity, and look the same. */
  readonly isLookAlike: boolean;
}

interface Streak {
  signature: Signature;
  length: number;
  /** StrictMode repeats a render at once, with the same props. That is no sign of stable arguments. */
  mayRepeat: boolean;
}

const streaks = new WeakMap<object, Streak>();
const suspects = new WeakMap<object, Signature[]>();
const warnedOf = /* @__PURE__ */ perRegistry(() => new Set<string>());

/** To be called at each render of a hook, for which `slot` stands. */
export function watchArguments(slot: object, signature: Signature): void {
  const streak = streaks.get(slot) ?? { signature, length: 0, mayRepeat: false };
  streaks.set(slot, streak);
  const changes = signature === streak.signature ? [] : differences(streak.signature, signature);
  const culprit = changes.every(({ isLookAlike }) => isLookAlike) ? changes[0] : undefined;
  streak.signature = signature;
  if (!culprit) {
    if (!streak.mayRepeat) streak.length = 0;
    streak.mayRepeat = false;
    return;
  }
  streak.length++;
  streak.mayRepeat = true;
  soon(() => (streak.mayRepeat = false));
  if (streak.length === SUSPICIOUS) {
    const fault =
      'is a new function or class instance at each render, so each render injects again';
    const fix = 'Make it outside the component, or pass plain data.';
    warn(signature, `${argumentAt(culprit, signature)} ${fault}. ${fix}`);
  }
}

/** Remembers the request of a load that has been added to `loads`, for as long as it is there. */
export function noteSuspect(loads: ReadonlyMap<string, unknown>, signature: Signature): void {
  const earlier = suspects.get(loads)?.filter(({ key }) => loads.has(key)) ?? [];
  suspects.set(loads, [signature, ...earlier]);
}

/** Names what sets the last of `loads` apart from the closest other. They may be of many screens. */
export function warnOfRetries(loads: ReadonlyMap<string, unknown>, stalledMs: number): void {
  if (stalledMs !== STALLED_MS.lookAlike && stalledMs !== STALLED_MS.change) return;
  const [last, ...earlier] = suspects.get(loads)!;
  const [closest] = earlier
    .map((each) => differences(each, last!))
    .filter(({ length }) => length)
    .sort((a, b) => a.length - b.length);
  const [culprit] = closest ?? [];
  const isId = typeof culprit?.now === 'string' && GENERATED_ID.test(culprit.now);
  if (stalledMs < STALLED_MS.change && !culprit?.isLookAlike && !isId) return;

  const subject = culprit
    ? argumentAt(culprit, last!)
    : `the ScopeProvider's value for ${titleOf(last!)}`;
  const fault = 'is new at each retry of a suspended screen, so no retry finds its load';
  const fix = 'Make it above the Suspense boundary, or pass plain data that stays the same.';
  warn(last!, `${subject} ${fault}. ${fix}`);
}

function argumentAt({ path: [index, ...inside] }: Difference, signature: Signature): string {
  const place = inside.length ? ` (at .${inside.map(String).join('.')})` : '';
  return `argument ${Number(index) + 1}${place} of ${titleOf(signature)}`;
}

function warn({ registry }: Signature, message: string): void {
  const warned = warnedOf(registry);
  if (!warned.has(message)) console.warn(`Ninelives: ${message}`);
  warned.add(message);
}

function differences(before: Signature, after: Signature): Difference[] {
  const { keyOf } = after.registry;

  function compare(then: Copy, now: Copy, path: readonly PropertyKey[]): Difference[] {
    if (spell(then, keyOf) === spell(now, keyOf)) return [];
    const [partsThen, partsNow] = [partsOf(then), partsOf(now)];
    const inside = [...partsNow].flatMap(([name, part]) =>
      compare(partsThen.get(name), part, [...path, name]),
    );
    const hasSameShape = inside.length > 0 && partsThen.size === partsNow.size;
    return hasSameShape ? inside : [{ path, now, isLookAlike: looksAlike(then, now) }];
  }

  return after.args.flatMap((now, index) => compare(before.args[index], now, [index]));
}

function partsOf(copy: Copy): Map<PropertyKey, Copy> {
  if (isAtom(copy)) return new Map();
  if (copy.kind === 'element') return new Map([['props', copy.props]]);
  if (copy.kind === 'object') return new Map(copy.names.map((name, i) => [name, copy.items[i]]));
  return new Map(copy.kind === 'array' ? copy.items.entries() : []);
}

function looksAlike(then: Copy, now: Copy): boolean {
  if (typeof then === 'function' && typeof now === 'function') return `${then}` === `${now}`;
  if (isAtom(then) || isAtom(now) || !('value' in then) || !('value' in now)) return false;
  return Object.getPrototypeOf(then.value) === Object.getPrototypeOf(now.value);
}
