// Guards for arguments that the types rule out, but plain JavaScript could get wrong.
import { fail } from './errors.js';

export function badArgument(name: string, expected: string): never {
  fail('BAD_ARGUMENT', `expected ${name} to be ${expected}`);
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') badArgument(name, 'a function');
}

type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];

const aFunction: Rule = ['a function', (value) => typeof value === 'function'];
const anAmount: Rule = ['a number, 0 or more', (value) => typeof value === 'number' && value >= 0];

/** An option means the same wherever it is accepted. */
const rules: Record<string, Rule> = {
  name: ['a string', (value) => typeof value === 'string'],
  signal: ['an AbortSignal', (value) => 'addEventListener' in Object(value)],
  dispose: ['a function or false', (value) => value === false || typeof value === 'function'],
  keepAlive: anAmount,
  maxIdle: anAmount,
  key: aFunction,
  wire: aFunction,
  init: aFunction,
  onError: aFunction,
  onStale: aFunction,
};

/** Checks an argument or option that may be left out. */
export function checkOptional(name: string, value: unknown): void {
  if (value === undefined || !Object.hasOwn(rules, name)) return;
  const [expected, accepts] = rules[name]!;
  if (!accepts(value)) badArgument(name, expected);
}

export function checkOptions(options: object | undefined): void {
  if (options === undefined) return;
  if (typeof options !== 'object' || options === null) badArgument('options', 'an object');
  for (const name in options) checkOptional(name, options[name as never]);
}
