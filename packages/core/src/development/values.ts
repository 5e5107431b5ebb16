import { disposeMethodOf } from '../values/disposables.js';
import { answersEverything } from '../values/proxies.js';
import { targetOf } from '../values/tags.js';
import { checkStandIn, type Instance as Reader } from './stand-ins.js';
import { warnOnce, type Subject } from './warn.js';

interface Instance extends Reader {
  readonly recipe: Subject & { readonly options: { readonly dispose?: unknown } };
  readonly cleanups: unknown;
  readonly controller: unknown;
}

const ENDING_METHODS = ['close', 'dispose', 'destroy', 'terminate'];

/** The values that a dep has returned. Any other dep that returns one only passes it on. */
const returned = /* @__PURE__ */ new WeakSet<object>();

/**
 * Warns of a value that will be ended though it may be another dep's, or that looks as if it needs
 * ending when nothing will end it.
 *
 * @param afterHooks - Puts the verdict off, since a hook may yet add a cleanup.
 */
export function checkValue(instance: Instance, afterHooks: (task: () => void) => void): void {
  checkStandIn(instance);
  const { recipe, resolved: value } = instance;
  const method = ENDING_METHODS.find((name) => hasMethod(value, name));
  if (!method) return;

  const target = targetOf(value as object);
  const isPassedOn = returned.has(target);
  returned.add(target);
  if (isPassedOn || recipe.options.dispose !== undefined || disposeMethodOf(value)) return;

  afterHooks(() => {
    if (instance.cleanups || instance.controller) return;
    warnOnce(
      recipe,
      'value',
      () =>
        `the value of ${recipe.name()} has a ${method}() method, and nothing will call it. Give ` +
        `the dep { dispose: (value) => value.${method}() }, or { dispose: false } if it is not ` +
        "the dep's to end.",
    );
  });
}

function hasMethod(value: unknown, name: string): boolean {
  try {
    const method = (value as Record<string, unknown> | undefined)?.[name];
    return typeof method === 'function' && !answersEverything(value as object);
  } catch {
    return false; // A strict proxy.
  }
}
