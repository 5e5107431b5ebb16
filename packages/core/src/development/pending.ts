import type { Seam } from '@ninelives/api';
import { startTimer, type Timer } from '../values/timers.js';
import { warnOnce, type Subject } from './warn.js';

interface Instance {
  readonly recipe: Subject;
  readonly registry: { readonly tree: Seam.Tree };
}

const PATIENCE = 10_000;
const MOST_NAMED = 10;

/** The pending async deps of each tree of registries, with their timers. */
const pendingByTree = /* @__PURE__ */ new WeakMap<object, Map<Instance, Timer>>();

/** A cycle through plain `await` cannot be seen, and hangs. So an async dep that is slow is named. */
export function notePending(instance: Instance): void {
  const { tree } = instance.registry;
  const pending = pendingByTree.get(tree) ?? new Map<Instance, Timer>();
  pendingByTree.set(tree, pending);
  const warn = () => warnOnce(instance.recipe, 'pending', () => describe(instance, pending));
  pending.set(instance, tree.mayBeOnServer ? undefined : startTimer(warn, PATIENCE));
}

/** To be called when an async dep has resolved, rejected or ended. */
export function noteSettled(instance: Instance): void {
  const pending = pendingByTree.get(instance.registry.tree);
  clearTimeout(pending?.get(instance));
  pending?.delete(instance);
}

function describe(slow: Instance, pending: Map<Instance, Timer>): string {
  const others = [...pending.keys()].filter((other) => other !== slow);
  const names = others.slice(0, MOST_NAMED).map((other) => other.recipe.name());
  if (others.length > MOST_NAMED) names.push(`${others.length - MOST_NAMED} more`);
  const fact = `${slow.recipe.name()} is still pending after ${PATIENCE / 1000} s.`;
  if (others.length === 0) return `${fact} No other dep is.`;
  return (
    `${fact} Also pending: ${names.join(', ')}. Async deps that await each other never settle. ` +
    'After an await, read through lifetime.run, which reports such a CYCLE.'
  );
}
