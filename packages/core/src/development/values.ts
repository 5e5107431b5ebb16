import { disposeMethodOf } from '../values/disposables.js';
import { targetOf } from '../values/tags.js';
import { checkEnding, endingOf, type Instance as Unended } from './endings.js';
import { methodOf } from './methods.js';
import { checkReuse, type Instance as Owner } from './reuse.js';
import { checkStandIn } from './stand-ins.js';
import { warnOnce } from './warn.js';

export type Instance = Unended &
  Owner & { readonly recipe: { readonly options: { readonly dispose?: unknown } } };

/** What deps have returned with an ending or a `then`. Any other dep only passes that on. */
const returned = /* @__PURE__ */ new WeakSet<object>();

/**
 * Warns of a value that will be ended though it is not the dep's, or that looks as if it needs
 * ending when nothing will end it.
 *
 * @param afterHooks - Puts a verdict off, since a hook may yet add a cleanup.
 */
export function checkValue(instance: Instance, afterHooks: (task: () => void) => void): void {
  const { recipe, resolved: value, disposer } = instance;
  if (Object(value) !== value) return;
  const target = targetOf(value as object);
  checkStandIn(instance);
  checkReuse(instance, target);

  const ending = endingOf(value);
  const isThenable = methodOf(value, 'then') !== undefined;
  if (!ending && !isThenable) return;
  const isPassedOn = returned.has(target);
  returned.add(target);
  if (isPassedOn || recipe.options.dispose === false) return;

  const isSeenTo = disposer !== undefined || disposeMethodOf(value) !== undefined;
  if (isThenable) afterHooks(() => warnOfThenable(instance));
  else if (ending && !isSeenTo) afterHooks(() => checkEnding(instance, ending));
}

/** A promise that is adopted has resolved, so one that is a value is of some library's own class. */
function warnOfThenable({ recipe }: Instance): void {
  warnOnce(
    recipe,
    'thenable',
    () =>
      `the value of ${recipe.name()} has a then() method, but is no native promise, so this is ` +
      'not an async dep: what it resolves to is never disposed, and a rejection is kept. Make the ' +
      'factory async, or give the dep { dispose: false } if the thenable itself is the value.',
  );
}
