// A value that looks as if it needs ending, in a dep that has no way to end it.
import { listenersOf } from './abort-listeners.js';
import { methodOf } from './methods.js';
import { warnOnce, type Subject } from './warn.js';

export interface Instance {
  readonly recipe: Subject;
  readonly cleanups: unknown;
  readonly controller: AbortController | undefined;
}

const ENDINGS = ['close', 'dispose', 'destroy', 'terminate', 'stop', 'disconnect', 'unsubscribe'];

/** The name of the method that seems to end a value. */
export function endingOf(value: unknown): string | undefined {
  return ENDINGS.find((name) => {
    const method = methodOf(value, name);
    // An `unsubscribe` that takes a listener or a topic ends one subscription, and not the value.
    return method && (name !== 'unsubscribe' || method.length === 0);
  });
}

export function checkEnding({ recipe, cleanups, controller }: Instance, ending: string): void {
  if (cleanups || (controller && listenersOf(controller.signal).some(seemsToEnd))) return;
  warnOnce(
    recipe,
    'value',
    () =>
      `the value of ${recipe.name()} has a ${ending}() method, and nothing ` +
      `${controller ? 'seems to' : 'will'} call it. Give the dep ` +
      `{ dispose: (value) => value.${ending}() }, or { dispose: false } if ` +
      (controller ? 'its signal ends it, or ' : '') +
      "it is not the dep's to end.",
  );
}

/** Most factories take their signal only to call off a request, so a listener must name an ending. */
function seemsToEnd(listener: unknown): boolean {
  if (typeof listener !== 'function') return false;
  const words = `${listener.name} ${Function.prototype.toString.call(listener)}`.split(/\W+/);
  // Hermes gives "[bytecode]" for the source of any function.
  return words.some((word) => ENDINGS.includes(word) || word === 'bytecode');
}
